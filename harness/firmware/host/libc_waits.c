/* Stand-ins that keep the watchdog's signal from cutting a real wait short, and the firmware from masking it. */
#include <poll.h>
#include <semaphore.h>
#include <signal.h>
#include <sys/epoll.h>
#include <sys/select.h>
#include <threads.h>
#include <time.h>
#include <unistd.h>

#include "firmware/host/imports.h"
#include "firmware/host/ticker.h"
#include "firmware/host/watchdog.h"

#define WAIT(call, ...) (gr_watchdog_begin_wait(#call), gr_watchdog_end_wait(call(__VA_ARGS__)))
#define UNMASKED(mask) without_tick(mask, &(sigset_t){0})

static const sigset_t *without_tick(const sigset_t *mask, sigset_t *copy) {
    if (!mask) return NULL;
    *copy = *mask;
    sigdelset(copy, GR_TICK_SIGNAL);
    return copy;
}

static int own_poll(struct pollfd *fds, nfds_t count, int timeout_ms) { return WAIT(poll, fds, count, timeout_ms); }

static int own_ppoll(struct pollfd *fds, nfds_t count, const struct timespec *timeout, const sigset_t *mask) {
    return WAIT(ppoll, fds, count, timeout, UNMASKED(mask));
}

static int own_select(int count, fd_set *reads, fd_set *writes, fd_set *errors, struct timeval *timeout) {
    return WAIT(select, count, reads, writes, errors, timeout);
}

static int own_pselect(int count, fd_set *reads, fd_set *writes, fd_set *errors, const struct timespec *timeout,
                       const sigset_t *mask) {
    return WAIT(pselect, count, reads, writes, errors, timeout, UNMASKED(mask));
}

static int own_epoll_wait(int fd, struct epoll_event *events, int count, int timeout_ms) {
    return WAIT(epoll_wait, fd, events, count, timeout_ms);
}

static int own_clock_nanosleep(clockid_t clock, int flags, const struct timespec *time, struct timespec *remaining) {
    return WAIT(clock_nanosleep, clock, flags, time, remaining);
}

static int own_thrd_sleep(const struct timespec *duration, struct timespec *remaining) {
    return WAIT(thrd_sleep, duration, remaining);
}

static int own_sem_timedwait(sem_t *semaphore, const struct timespec *end) {
    return WAIT(sem_timedwait, semaphore, end);
}

static int own_sigwait(const sigset_t *set, int *number) { return WAIT(sigwait, UNMASKED(set), number); }

static int own_sigwaitinfo(const sigset_t *set, siginfo_t *info) { return WAIT(sigwaitinfo, UNMASKED(set), info); }

static int own_sigtimedwait(const sigset_t *set, siginfo_t *info, const struct timespec *timeout) {
    return WAIT(sigtimedwait, UNMASKED(set), info, timeout);
}

static int own_pause(void) {
    gr_watchdog_begin_wait("pause");
    return gr_watchdog_end_wait(pause());
}

static int own_sigsuspend(const sigset_t *mask) { return WAIT(sigsuspend, UNMASKED(mask)); }

static int own_sigprocmask(int how, const sigset_t *mask, sigset_t *old) {
    return sigprocmask(how, UNMASKED(mask), old);
}

static int own_pthread_sigmask(int how, const sigset_t *mask, sigset_t *old) {
    return pthread_sigmask(how, UNMASKED(mask), old);
}

const gr_stand_in gr_libc_waits[] = {
    {"poll", own_poll},
    {"__poll_chk", own_poll},
    {"ppoll", own_ppoll},
    {"select", own_select},
    {"pselect", own_pselect},
    {"epoll_wait", own_epoll_wait},
    {"clock_nanosleep", own_clock_nanosleep},
    {"thrd_sleep", own_thrd_sleep},
    {"sem_timedwait", own_sem_timedwait},
    {"sigwait", own_sigwait},
    {"sigwaitinfo", own_sigwaitinfo},
    {"sigtimedwait", own_sigtimedwait},
    {"pause", own_pause},
    {"sigsuspend", own_sigsuspend},
    {"sigprocmask", own_sigprocmask},
    {"pthread_sigmask", own_pthread_sigmask},
    {0},
};
