#include "firmware/linux/child.h"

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

#include "firmware/linux/keeper.h"
#include "firmware/linux/process_tree.h"
#include "firmware/linux/program_protocol.h"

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
    if (!setup->is_interactive) {
        setpgid(0, 0);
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

/* Ctrl-C is the program's to handle, and its bus must last until it has. The terminal has told it already. */
static void pass_on(int number, siginfo_t *info, void *context) {
    (void)context;
    const int cause = errno;
    const bool is_from_keyboard = (number == SIGINT || number == SIGQUIT) && info->si_code == SI_KERNEL;
    kill(interactive_pid, is_from_keyboard ? GR_KEEPER_INTERRUPTED : number);
    errno = cause;
}

static void pass_signals_to(pid_t pid) {
    static const int numbers[] = {SIGINT, SIGQUIT, SIGTERM, SIGHUP};
    struct sigaction action = {.sa_handler = SIG_DFL};
    if (pid > 0) action = (struct sigaction){.sa_sigaction = pass_on, .sa_flags = SA_SIGINFO | SA_RESTART};
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) sigaction(numbers[i], &action, NULL);
    interactive_pid = pid;
}

bool gr_child_start(gr_child *child, const gr_program_setup *setup, const char *channel) {
    int pipe_fds[2] = {-1, -1};
    if (!setup->is_interactive && pipe2(pipe_fds, O_CLOEXEC) != 0) return false;
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    fflush(NULL);
    sigprocmask(SIG_BLOCK, &all, &before);
    const pid_t rig = getpid();
    const pid_t pid = fork();
    if (pid == 0) {
        gr_keeper_start(rig, setup->is_interactive);
        sigprocmask(SIG_SETMASK, &before, NULL);
        become(setup, channel, pipe_fds[1]);
    }

    *child = (gr_child){pid < 0 ? 0 : pid, pid < 0 ? -1 : (int)syscall(SYS_pidfd_open, pid, 0), pipe_fds[0],
                        setup->is_interactive};
    const int cause = errno;
    if (setup->is_interactive) {
        pass_signals_to(pid);
    } else {
        close(pipe_fds[1]);
        fcntl(child->output_fd, F_SETFL, O_NONBLOCK);
    }
    sigprocmask(SIG_SETMASK, &before, NULL);
    errno = cause;
    return child->exit_fd >= 0;
}

bool gr_child_is_busy(const gr_child *child, pid_t except_thread) {
    return gr_process_tree_is_busy(child->pid, except_thread);
}

int gr_child_stop(gr_child *child) {
    int status = 0;
    if (child->pid == 0) return 0;
    if (child->is_interactive) pass_signals_to(0);
    kill(child->pid, GR_KEEPER_STOP);
    kill(child->pid, SIGCONT); /* the program may have stopped its parent */
    while (waitpid(child->pid, &status, 0) < 0 && errno == EINTR) {}
    if (child->exit_fd >= 0) close(child->exit_fd);
    if (child->output_fd >= 0) close(child->output_fd);
    child->pid = 0;
    return status;
}
