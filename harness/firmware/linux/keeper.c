#include "firmware/linux/keeper.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "firmware/linux/process_tree.h"

#define LOOK_INTERVAL_NS 10000000
#define GRACE_LOOKS 100
#define KILL_LOOKS 500
#define CANNOT_RUN 126

typedef struct {
    pid_t program; /* 0 once it has ended */
    int status;
} keeper;

/* A copy of the rig's sockets and pipes would keep their other ends from seeing them close. */
static void close_every_file(void) {
    DIR *files = opendir("/proc/self/fd");
    if (!files) return;
    for (const struct dirent *entry = readdir(files); entry; entry = readdir(files)) {
        const int fd = (int)strtol(entry->d_name, NULL, 10);
        if (entry->d_name[0] != '.' && fd != dirfd(files)) close(fd);
    }
    closedir(files);
}

/* Returns whether any child is left. */
static bool reap(keeper *self) {
    for (;;) {
        int status = 0;
        const pid_t ended = waitpid(-1, &status, WNOHANG);
        if (ended <= 0) return ended == 0;
        if (ended == self->program) *self = (keeper){0, status};
    }
}

static void wait_for_a_child(void) {
    sigset_t children;
    sigemptyset(&children);
    sigaddset(&children, SIGCHLD);
    sigtimedwait(&children, NULL, &(struct timespec){.tv_nsec = LOOK_INTERVAL_NS});
}

/* Killing is repeated, since a process may fork while the tree is being read. */
static void end_all(keeper *self, bool is_gentle) {
    if (is_gentle) gr_process_tree_signal(SIGTERM);
    for (int look = 0; is_gentle && look < GRACE_LOOKS && reap(self); look++) wait_for_a_child();
    for (int look = 0; look < KILL_LOOKS && reap(self); look++) {
        gr_process_tree_signal(SIGKILL);
        if (self->program) kill(self->program, SIGKILL);
        wait_for_a_child();
    }
}

__attribute__((noreturn)) static void end_as(int status) {
    if (WIFEXITED(status)) _exit(WEXITSTATUS(status));
    sigset_t only;
    sigemptyset(&only);
    sigaddset(&only, WTERMSIG(status));
    prctl(PR_SET_DUMPABLE, 0);
    signal(WTERMSIG(status), SIG_DFL);
    sigprocmask(SIG_UNBLOCK, &only, NULL);
    raise(WTERMSIG(status));
    _exit(128 + WTERMSIG(status));
}

__attribute__((noreturn)) static void keep(pid_t program, bool is_interactive) {
    keeper self = {program, W_EXITCODE(0, SIGKILL)};
    bool was_disturbed = false;
    sigset_t all;
    sigfillset(&all);
    while (self.program) {
        const int number = sigwaitinfo(&all, NULL);
        const bool is_passed_on = number == SIGTERM || number == SIGHUP || number == SIGINT || number == SIGQUIT;
        was_disturbed |= is_passed_on || number == GR_KEEPER_INTERRUPTED || number == GR_KEEPER_STOP;
        if (number == GR_KEEPER_STOP) break;
        if (is_passed_on) kill(program, number);
        reap(&self);
    }
    if (!is_interactive || was_disturbed || WIFSIGNALED(self.status)) end_all(&self, is_interactive);
    end_as(self.status);
}

void gr_keeper_start(pid_t rig, bool is_interactive) {
    const pid_t own_pid = getpid();
    prctl(PR_SET_PDEATHSIG, GR_KEEPER_STOP);
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    signal(SIGCHLD, SIG_DFL);
    if (getppid() != rig) _exit(CANNOT_RUN);

    const pid_t program = fork();
    if (program < 0) {
        dprintf(STDERR_FILENO, "gaugerig: cannot start a process: %s\n", strerror(errno));
        _exit(CANNOT_RUN);
    }
    if (program == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        if (getppid() != own_pid) _exit(CANNOT_RUN);
        return;
    }
    /* What kills the command by its group or its name must miss the keeper. */
    setpgid(0, 0);
    prctl(PR_SET_NAME, "program-keeper");
    close_every_file();
    keep(program, is_interactive);
}
