#include "firmware/child.h"

#include <dirent.h>
#include <fcntl.h>
#include <linux/filter.h>
#include <linux/i2c-dev.h>
#include <linux/seccomp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include "firmware/program_protocol.h"

#define LOW_WORD (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? 4U : 0U)

/* A static child, or one that clears its environment, escapes the library. It must still address no real chip. */
static bool forbid_real_buses(void) {
    struct sock_filter rules[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_ioctl, 0, 4),
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, args[1]) + LOW_WORD),
        BPF_JUMP(BPF_JMP | BPF_JGE | BPF_K, I2C_RETRIES, 0, 2),
        BPF_JUMP(BPF_JMP | BPF_JGT | BPF_K, I2C_SMBUS, 1, 0),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | EPERM),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
    };
    const struct sock_fprog filter = {sizeof rules / sizeof *rules, rules};
    if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 && prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter) == 0)
        return true;
    return access("/dev/i2c-1", F_OK) != 0;
}

__attribute__((noreturn)) static void become(const gr_program_setup *setup, const char *channel, int output_fd) {
    prctl(PR_SET_PDEATHSIG, setup->is_interactive ? SIGTERM : SIGKILL);
    if (!setup->is_interactive) {
        setpgid(0, 0);
        prctl(PR_SET_CHILD_SUBREAPER, 1); /* orphans stay in its tree, to be waited for and killed */
        dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
        dup2(output_fd, STDOUT_FILENO);
        dup2(output_fd, STDERR_FILENO);
    }
    for (char *const *entry = setup->environment; *entry; entry++) putenv(*entry);
    setenv(GR_CHANNEL_VARIABLE, channel, 1);
    setenv(GR_VIRTUAL_TIME_VARIABLE, setup->is_interactive ? "0" : "1", 1);
    if (!forbid_real_buses()) {
        dprintf(STDERR_FILENO, "gaugerig: this kernel has no seccomp, so the real /dev/i2c-1 cannot be kept safe\n");
        _exit(126);
    }
    execv(setup->words[0], setup->words + 1);
    const int cause = errno;
    dprintf(STDERR_FILENO, "gaugerig: cannot run %s: %s\n", setup->words[0], strerror(cause));
    _exit(cause == ENOENT ? 127 : 126);
}

static volatile pid_t interactive_pid;

static void pass_on(int number) { kill(interactive_pid, number); }

bool gr_child_start(gr_child *child, const gr_program_setup *setup, const char *channel) {
    int pipe_fds[2] = {-1, -1};
    if (!setup->is_interactive && pipe2(pipe_fds, O_CLOEXEC) != 0) return false;
    fflush(NULL);
    const pid_t pid = fork();
    if (pid == 0) become(setup, channel, pipe_fds[1]);

    *child = (gr_child){pid < 0 ? 0 : pid, pid < 0 ? -1 : (int)syscall(SYS_pidfd_open, pid, 0), pipe_fds[0],
                        !setup->is_interactive};
    const int cause = errno;
    if (setup->is_interactive) {
        /* As system() does: Ctrl-C is the program's to handle, and its bus must last until it has. */
        signal(SIGINT, SIG_IGN);
        signal(SIGQUIT, SIG_IGN);
        interactive_pid = pid;
        if (pid > 0) signal(SIGTERM, pass_on), signal(SIGHUP, pass_on);
    } else {
        if (pid > 0) setpgid(pid, pid);
        close(pipe_fds[1]);
        fcntl(child->output_fd, F_SETFL, O_NONBLOCK);
    }
    errno = cause;
    return child->exit_fd >= 0;
}

static void read_task_file(int tasks_fd, long thread_id, const char *name, char *text, size_t size) {
    char path[48];
    snprintf(path, sizeof path, "%ld/%s", thread_id, name);
    const int fd = openat(tasks_fd, path, O_RDONLY | O_CLOEXEC);
    const ssize_t length = fd < 0 ? 0 : read(fd, text, size - 1);
    text[length > 0 ? length : 0] = '\0';
    if (fd >= 0) close(fd);
}

/* Visits each thread of a tree of processes, children first, until a visit returns true. */
typedef bool (*thread_visitor)(int tasks_fd, long thread_id, pid_t argument);

static bool walk(long pid, thread_visitor visit, pid_t argument) { /* NOLINT(misc-no-recursion) */
    char text[1024];
    bool found = false;
    snprintf(text, sizeof text, "/proc/%ld/task", pid);
    DIR *tasks = opendir(text);
    if (!tasks) return false;
    for (const struct dirent *entry = readdir(tasks); entry && !found; entry = readdir(tasks)) {
        const long thread_id = strtol(entry->d_name, NULL, 10);
        if (thread_id == 0) continue;
        read_task_file(dirfd(tasks), thread_id, "children", text, sizeof text);
        char *rest = text;
        /* Each number ends in a space, unless the text was cut off in it. */
        for (long next = strtol(rest, &rest, 10); next > 0 && *rest == ' ' && !found; next = strtol(rest, &rest, 10))
            found = walk(next, visit, argument);
        found = found || visit(dirfd(tasks), thread_id, argument);
    }
    closedir(tasks);
    return found;
}

static bool is_busy(int tasks_fd, long thread_id, pid_t except_thread) {
    char text[128];
    read_task_file(tasks_fd, thread_id, "stat", text, sizeof text);
    const char *name_end = strrchr(text, ')');
    return thread_id != except_thread && name_end && name_end[1] && (name_end[2] == 'R' || name_end[2] == 'D');
}

static bool send_signal(int tasks_fd, long thread_id, pid_t number) {
    (void)tasks_fd;
    kill((pid_t)thread_id, number);
    return false;
}

bool gr_child_is_busy(const gr_child *child, pid_t except_thread) { return walk(child->pid, is_busy, except_thread); }

int gr_child_stop(gr_child *child) {
    int status = 0;
    if (child->pid == 0) return 0;
    if (child->has_own_group) walk(child->pid, send_signal, SIGKILL), kill(-child->pid, SIGKILL);
    else signal(SIGTERM, SIG_DFL), signal(SIGHUP, SIG_DFL);
    kill(child->pid, SIGKILL);
    while (waitpid(child->pid, &status, 0) < 0 && errno == EINTR) {}
    if (child->exit_fd >= 0) close(child->exit_fd);
    if (child->output_fd >= 0) close(child->output_fd);
    child->pid = 0;
    return status;
}
