/* Clocks, sleeps and waits with a time-out, on the rig's time. Under `gaugerig exec` they are left alone. */
#include <poll.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/select.h>
#include <sys/time.h>
#include <time.h>

#include "preload.h"

#define NS_PER_S UINT64_C(1000000000)
#define NS_PER_MS UINT64_C(1000000)
#define FOREVER UINT64_MAX

/* A wait for something else looks this often: 16 times in all, but no more than each 1 ms or less than each 1 s. */
#define LOOKS 16
#define SHORTEST_NAP_NS NS_PER_MS

static bool is_virtual;

/* Lines must reach the rig at the time that they are printed. */
__attribute__((constructor)) static void choose_time(void) {
    const char *setting = getenv(GR_VIRTUAL_TIME_VARIABLE);
    is_virtual = setting && *setting == '1';
    if (is_virtual) setvbuf(stdout, NULL, _IOLBF, 0);
}

static uint64_t ns_of(const struct timespec *time) {
    return (uint64_t)time->tv_sec >= FOREVER / NS_PER_S ? FOREVER
                                                        : (uint64_t)time->tv_sec * NS_PER_S + (uint64_t)time->tv_nsec;
}

static struct timespec timespec_of(uint64_t ns) {
    return (struct timespec){(time_t)(ns / NS_PER_S), (long)(ns % NS_PER_S)};
}
static bool is_valid(const struct timespec *time) { return time->tv_sec >= 0 && (uint64_t)time->tv_nsec < NS_PER_S; }
static bool is_wall(clockid_t clock) { return clock == CLOCK_REALTIME || clock == CLOCK_REALTIME_COARSE; }

static bool is_ours(clockid_t clock) {
    return is_virtual && (is_wall(clock) || clock == CLOCK_MONOTONIC || clock == CLOCK_MONOTONIC_RAW ||
                          clock == CLOCK_MONOTONIC_COARSE || clock == CLOCK_BOOTTIME);
}

/* A program that has outlived its rig has nothing more to do. */
static int ask(gr_request_kind kind, uint64_t value, gr_reply *reply) {
    const int error = channel_ask(kind, value, reply);
    if (error == ENODEV) _exit(EXIT_FAILURE);
    return error;
}

static uint64_t now_ns(clockid_t clock) {
    gr_reply reply = {0};
    ask(GR_REQUEST_CLOCK, 0, &reply);
    return is_wall(clock) ? reply.realtime_ns : reply.monotonic_ns;
}

static uint64_t ns_until(clockid_t clock, const struct timespec *deadline) {
    const uint64_t from_ns = now_ns(clock);
    return deadline->tv_sec >= 0 && ns_of(deadline) > from_ns ? ns_of(deadline) - from_ns : 0;
}

static int sleep_ns(uint64_t length_ns) {
    gr_reply reply;
    return ask(GR_REQUEST_SLEEP, length_ns, &reply);
}

typedef struct {
    uint64_t left_ns, nap_ns;
    int error;
} patience;

static patience patience_for(uint64_t limit_ns) {
    const uint64_t nap_ns = limit_ns / LOOKS < NS_PER_S ? limit_ns / LOOKS : NS_PER_S;
    return (patience){limit_ns, nap_ns > SHORTEST_NAP_NS ? nap_ns : SHORTEST_NAP_NS, 0};
}

/* False once the time is up, or a signal has come. */
static bool nap(patience *wait) {
    const uint64_t length_ns = wait->left_ns < wait->nap_ns ? wait->left_ns : wait->nap_ns;
    if (length_ns == 0) return false;
    wait->left_ns -= length_ns;
    wait->error = sleep_ns(length_ns);
    return !wait->error;
}

static int outcome(const patience *wait, int result) { return wait->error ? fail_with(wait->error) : result; }

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */
EXPORT int clock_gettime(clockid_t clock, struct timespec *time) {
    if (!is_ours(clock)) return REAL(clock_gettime)(clock, time);
    *time = timespec_of(now_ns(clock));
    return 0;
}

EXPORT int gettimeofday(struct timeval *restrict time, void *restrict zone) {
    if (!is_virtual || zone) return REAL(gettimeofday)(time, zone);
    const struct timespec now = timespec_of(now_ns(CLOCK_REALTIME));
    *time = (struct timeval){now.tv_sec, now.tv_nsec / 1000};
    return 0;
}

EXPORT time_t time(time_t *result) {
    const time_t now = is_virtual ? timespec_of(now_ns(CLOCK_REALTIME)).tv_sec : REAL(time)(NULL);
    if (result) *result = now;
    return now;
}

EXPORT int clock_nanosleep(clockid_t clock, int flags, const struct timespec *time, struct timespec *left) {
    if (!is_ours(clock) || !time || !is_valid(time)) return REAL(clock_nanosleep)(clock, flags, time, left);
    if (flags & TIMER_ABSTIME) return sleep_ns(ns_until(clock, time));
    const uint64_t length_ns = ns_of(time);
    const uint64_t start_ns = left ? now_ns(clock) : 0;
    const int error = sleep_ns(length_ns);
    if (error && left) {
        const uint64_t slept_ns = now_ns(clock) - start_ns;
        *left = timespec_of(slept_ns < length_ns ? length_ns - slept_ns : 0);
    }
    return error;
}

EXPORT int nanosleep(const struct timespec *length, struct timespec *left) {
    const int error = clock_nanosleep(CLOCK_MONOTONIC, 0, length, left);
    return error ? fail_with(error) : 0;
}

EXPORT int usleep(useconds_t us) {
    const struct timespec length = timespec_of(us * UINT64_C(1000));
    return nanosleep(&length, NULL);
}

EXPORT unsigned sleep(unsigned seconds) {
    struct timespec length = {seconds, 0};
    return nanosleep(&length, &length) == 0 ? 0 : (unsigned)length.tv_sec;
}

EXPORT int pause(void) { return is_virtual ? fail_with(sleep_ns(FOREVER)) : REAL(pause)(); }

EXPORT int poll(struct pollfd *fds, nfds_t count, int limit_ms) {
    if (!is_virtual || limit_ms <= 0) return REAL(poll)(fds, count, limit_ms);
    patience wait = patience_for((uint64_t)limit_ms * NS_PER_MS);
    int result = 0;
    do result = REAL(poll)(fds, count, 0);
    while (result == 0 && nap(&wait));
    return outcome(&wait, result);
}

EXPORT int epoll_wait(int fd, struct epoll_event *events, int count, int limit_ms) {
    if (!is_virtual || limit_ms <= 0) return REAL(epoll_wait)(fd, events, count, limit_ms);
    patience wait = patience_for((uint64_t)limit_ms * NS_PER_MS);
    int result = 0;
    do result = REAL(epoll_wait)(fd, events, count, 0);
    while (result == 0 && nap(&wait));
    return outcome(&wait, result);
}

EXPORT int select(int count, fd_set *reads, fd_set *writes, fd_set *errors, struct timeval *limit) {
    if (!is_virtual || !limit || limit->tv_sec < 0 || limit->tv_usec < 0 || count < 0 || count > FD_SETSIZE)
        return REAL(select)(count, reads, writes, errors, limit);
    fd_set *const sets[] = {reads, writes, errors};
    fd_set asked[3];
    const size_t size = ((size_t)count + 7) / 8;
    for (size_t i = 0; i < 3; i++) {
        if (sets[i]) memcpy(&asked[i], sets[i], size);
    }
    patience wait = patience_for(ns_of(&(struct timespec){limit->tv_sec, limit->tv_usec * 1000}));
    int result = 0;
    do {
        for (size_t i = 0; i < 3; i++) {
            if (sets[i]) memcpy(sets[i], &asked[i], size);
        }
        result = REAL(select)(count, reads, writes, errors, &(struct timeval){0, 0});
    } while (result == 0 && nap(&wait));
    const struct timespec left = timespec_of(wait.left_ns);
    *limit = (struct timeval){left.tv_sec, left.tv_nsec / 1000};
    return outcome(&wait, result);
}

EXPORT int sem_clockwait(sem_t *semaphore, clockid_t clock, const struct timespec *deadline) {
    if (!is_ours(clock)) return REAL(sem_clockwait)(semaphore, clock, deadline);
    patience wait = patience_for(ns_until(clock, deadline));
    do {
        if (sem_trywait(semaphore) == 0) return 0;
    } while (nap(&wait));
    return fail_with(wait.error ? wait.error : ETIMEDOUT);
}

EXPORT int sem_timedwait(sem_t *semaphore, const struct timespec *deadline) {
    return sem_clockwait(semaphore, CLOCK_REALTIME, deadline);
}

/* Counts each condition's notices. Two conditions may share a count, since a waiter must allow for waking early. */
static atomic_uint *notices_of(const pthread_cond_t *condition) {
    static atomic_uint counts[1021];
    return &counts[(uintptr_t)condition / sizeof(void *) % (sizeof counts / sizeof *counts)];
}

EXPORT int pthread_cond_signal(pthread_cond_t *condition) {
    ++*notices_of(condition);
    return REAL(pthread_cond_signal)(condition);
}

EXPORT int pthread_cond_broadcast(pthread_cond_t *condition) {
    ++*notices_of(condition);
    return REAL(pthread_cond_broadcast)(condition);
}

EXPORT int pthread_cond_clockwait(pthread_cond_t *condition, pthread_mutex_t *mutex, clockid_t clock,
                                  const struct timespec *deadline) {
    if (!is_ours(clock)) return REAL(pthread_cond_clockwait)(condition, mutex, clock, deadline);
    const unsigned before = *notices_of(condition);
    pthread_mutex_unlock(mutex);
    patience wait = patience_for(ns_until(clock, deadline));
    while (*notices_of(condition) == before && nap(&wait)) {}
    pthread_mutex_lock(mutex);
    return *notices_of(condition) == before && !wait.error ? ETIMEDOUT : 0;
}

/* The condition does not tell its clock, but the two lie decades apart. */
EXPORT int pthread_cond_timedwait(pthread_cond_t *condition, pthread_mutex_t *mutex, const struct timespec *deadline) {
    if (!is_virtual) return REAL(pthread_cond_timedwait)(condition, mutex, deadline);
    const bool is_date = ns_of(deadline) > now_ns(CLOCK_MONOTONIC) / 2 + now_ns(CLOCK_REALTIME) / 2;
    return pthread_cond_clockwait(condition, mutex, is_date ? CLOCK_REALTIME : CLOCK_MONOTONIC, deadline);
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
