/* The few operating-system calls that the runner needs and Lua lacks. */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/real_time.h"
#include "core.h"
#include "firmware/guard.h"

static int fail_with_errno(lua_State *L) { return gr_lua_fail(L, strerror(errno)); }

static int check_fd(lua_State *L, int index) {
    const luaL_Stream *stream = luaL_checkudata(L, index, LUA_FILEHANDLE);
    return fileno(stream->f);
}

static volatile pid_t last_worker;

static void stop_worker_first(int number) {
    static const char message[] = "gaugerig: interrupted; the bridge has released the bus\n";
    if (last_worker > 0 && kill(last_worker, SIGTERM) == 0) waitpid(last_worker, NULL, 0);
    _exit(write(STDERR_FILENO, message, sizeof message - 1) < 0 ? EXIT_FAILURE : 128 + number);
}

/* For a run with one worker at a time, which must have time to let go of its adapter. */
static int pass_on_signals(lua_State *L) {
    (void)L;
    signal(SIGINT, stop_worker_first);
    signal(SIGTERM, stop_worker_first);
    return 0;
}

/* Returns 0 in the child, which has no input, writes to the given file, and ends with its parent. */
static int fork_worker(lua_State *L) {
    const int output_fd = check_fd(L, 1);
    const pid_t parent = getpid();
    gr_guard_prepare();
    fflush(NULL);
    const pid_t child = fork();
    if (child < 0) return fail_with_errno(L);
    last_worker = child;
    if (child == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        const int input_fd = open("/dev/null", O_RDONLY | O_CLOEXEC);
        if (getppid() != parent || dup2(input_fd, STDIN_FILENO) < 0 || dup2(output_fd, STDOUT_FILENO) < 0 ||
            dup2(output_fd, STDERR_FILENO) < 0)
            _exit(EXIT_FAILURE);
        setvbuf(stdout, NULL, _IONBF, 0);
        signal(SIGALRM, SIG_DFL);
    }
    lua_pushinteger(L, child);
    return 1;
}

/* Ends this worker after so many seconds from now. */
static int limit_worker(lua_State *L) {
    alarm((unsigned)luaL_checkinteger(L, 1));
    return 0;
}

static int peak_memory_kb(lua_State *L) {
    struct rusage usage;
    if (getrusage(RUSAGE_SELF, &usage) != 0) return fail_with_errno(L);
    lua_pushinteger(L, usage.ru_maxrss);
    return 1;
}

/* As io.tmpfile, but it needs no disk. */
static int memory_file(lua_State *L) {
    luaL_Stream *stream = lua_newuserdatauv(L, sizeof *stream, 0);
    const int fd = memfd_create("gaugerig", MFD_CLOEXEC);
    *stream = (luaL_Stream){fd < 0 ? NULL : fdopen(fd, "w+"), gr_lua_close_file};
    if (!stream->f) return fail_with_errno(L);
    luaL_setmetatable(L, LUA_FILEHANDLE);
    return 1;
}

/* As wait, but it returns 0 if no child has ended in time. */
static pid_t wait_briefly(int *status, gr_ns patience_ns) {
    sigset_t child_ended;
    sigset_t blocked_before;
    sigemptyset(&child_ended);
    sigaddset(&child_ended, SIGCHLD);
    sigprocmask(SIG_BLOCK, &child_ended, &blocked_before);
    pid_t child = waitpid(-1, status, WNOHANG);
    if (child == 0) {
        sigtimedwait(&child_ended, NULL, &(struct timespec){(time_t)(patience_ns / GR_S), (long)(patience_ns % GR_S)});
        child = waitpid(-1, status, WNOHANG);
    }
    sigprocmask(SIG_SETMASK, &blocked_before, NULL);
    return child;
}

/*
 * Returns the process number, then "exit" and its status, "timeout", or "signal" and its description.
 * Given a patience in seconds, it returns 0 if no worker has ended by then.
 */
static int wait_worker(lua_State *L) {
    const gr_ns patience_ns = (gr_ns)(luaL_optnumber(L, 1, 0) * GR_S);
    int status = 0;
    pid_t child = 0;
    do child = patience_ns ? wait_briefly(&status, patience_ns) : wait(&status);
    while (child < 0 && errno == EINTR);
    if (child < 0) return fail_with_errno(L);
    if (child == 0) {
        lua_pushinteger(L, 0);
        return 1;
    }

    if (child == last_worker) last_worker = 0;
    lua_pushinteger(L, child);
    if (WIFEXITED(status)) {
        lua_pushliteral(L, "exit");
        lua_pushinteger(L, WEXITSTATUS(status));
    } else {
        lua_pushstring(L, WTERMSIG(status) == SIGALRM ? "timeout" : "signal");
        lua_pushstring(L, strsignal(WTERMSIG(status)));
    }
    return 3;
}

/* A worker is a fork, so this has the same address there as in the runner. */
static gr_lua_rig *shown_rig;

/* Takes the rig whose clock is to be seen. The registry keeps it from being collected meanwhile. */
static int show_clock(lua_State *L) {
    shown_rig = luaL_testudata(L, 1, GR_LUA_RIG_TYPE);
    lua_settop(L, 1);
    lua_rawsetp(L, LUA_REGISTRYINDEX, (const void *)&shown_rig);
    return 0;
}

static bool read_worker(pid_t worker, void *address, void *copy, size_t size_bytes) {
    const struct iovec here = {copy, size_bytes};
    const struct iovec there = {address, size_bytes};
    return process_vm_readv(worker, &here, 1, &there, 1, 0) == (ssize_t)size_bytes;
}

/*
 * Takes a process number, and reads that worker's clock from its memory, which costs the worker nothing.
 * Returns nothing if it has no open rig, or if the system forbids the look.
 */
static int worker_now_ns(lua_State *L) {
    const pid_t worker = (pid_t)luaL_checkinteger(L, 1);
    void *handle_address = NULL;
    gr_lua_rig handle;
    gr_ns now_ns = 0;
    if (!read_worker(worker, (void *)&shown_rig, (void *)&handle_address, sizeof handle_address)) return 0;
    if (!handle_address || !read_worker(worker, handle_address, &handle, sizeof handle)) return 0;
    if (!handle.rig || !read_worker(worker, &handle.rig->clock.now_ns, &now_ns, sizeof now_ns)) return 0;
    lua_pushinteger(L, (lua_Integer)now_ns);
    return 1;
}

static int exit_worker(lua_State *L) {
    (void)L;
    fflush(NULL);
    _exit(EXIT_SUCCESS);
}

char **gr_lua_check_words(lua_State *L, int index) {
    luaL_checktype(L, index, LUA_TTABLE);
    const size_t count = lua_rawlen(L, index);
    char **words = lua_newuserdatauv(L, (count + 1) * sizeof *words, 0);
    for (size_t i = 0; i < count; i++) {
        lua_rawgeti(L, index, (lua_Integer)i + 1);
        luaL_argcheck(L, lua_type(L, -1) == LUA_TSTRING, index, "is not a list of strings");
        words[i] = (char *)lua_tostring(L, -1);
        lua_pop(L, 1);
    }
    words[count] = NULL;
    return words;
}

/* Replaces this process. Takes a list of words; returns only on failure. */
static int replace_process(lua_State *L) {
    char **words = gr_lua_check_words(L, 1);
    if (words[0]) execvp(words[0], words);
    return fail_with_errno(L);
}

static int is_terminal(lua_State *L) {
    lua_pushboolean(L, isatty(check_fd(L, 1)));
    return 1;
}

static int monotonic_s(lua_State *L) {
    lua_pushnumber(L, gr_ns_to_s(gr_real_ns(CLOCK_MONOTONIC)));
    return 1;
}

static int process_id(lua_State *L) {
    lua_pushinteger(L, getpid());
    return 1;
}

/* Returns "directory", "file" or "other". */
static int file_kind(lua_State *L) {
    struct stat status;
    if (stat(luaL_checkstring(L, 1), &status) != 0) return fail_with_errno(L);
    if (S_ISDIR(status.st_mode)) lua_pushliteral(L, "directory");
    else lua_pushstring(L, S_ISREG(status.st_mode) ? "file" : "other");
    return 1;
}

static int real_path(lua_State *L) {
    char resolved[PATH_MAX];
    if (!realpath(luaL_checkstring(L, 1), resolved)) return fail_with_errno(L);
    lua_pushstring(L, resolved);
    return 1;
}

/* The directory's parent must exist. The umask narrows its permissions. */
static int make_directory(lua_State *L) {
    if (mkdir(luaL_checkstring(L, 1), S_IRWXU | S_IRWXG | S_IRWXO) != 0) return fail_with_errno(L);
    lua_pushboolean(L, true);
    return 1;
}

static int close_directory(lua_State *L) {
    DIR **directory = lua_touserdata(L, 1);
    if (*directory) closedir(*directory);
    *directory = NULL;
    return 0;
}

static int list_directory(lua_State *L) {
    const char *path = luaL_checkstring(L, 1);
    DIR **directory = lua_newuserdatauv(L, sizeof(DIR *), 0);
    *directory = NULL;
    lua_newtable(L);
    lua_pushcfunction(L, close_directory);
    lua_setfield(L, -2, "__close");
    lua_setmetatable(L, -2);
    lua_toclose(L, -1);

    *directory = opendir(path);
    if (!*directory) return fail_with_errno(L);
    lua_newtable(L);
    for (const struct dirent *entry = readdir(*directory); entry; entry = readdir(*directory)) {
        lua_pushstring(L, entry->d_name);
        gr_lua_append(L);
    }
    return 1;
}

const luaL_Reg gr_lua_process_functions[] = {
    {"fork_worker", fork_worker},
    {"pass_on_signals", pass_on_signals},
    {"wait_worker", wait_worker},
    {"show_clock", show_clock},
    {"worker_now_ns", worker_now_ns},
    {"exit_worker", exit_worker},
    {"replace_process", replace_process},
    {"is_terminal", is_terminal},
    {"monotonic_s", monotonic_s},
    {"process_id", process_id},
    {"file_kind", file_kind},
    {"real_path", real_path},
    {"list_directory", list_directory},
    {"limit_worker", limit_worker},
    {"memory_file", memory_file},
    {"peak_memory_kb", peak_memory_kb},
    {"make_directory", make_directory},
    {NULL, NULL},
};
