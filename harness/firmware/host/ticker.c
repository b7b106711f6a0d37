#include "firmware/host/ticker.h"

#include <stdbool.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

static timer_t timer;
static bool has_timer;

static bool create_timer(void) {
    struct sigevent event = {.sigev_notify = SIGEV_THREAD_ID, .sigev_signo = GR_TICK_SIGNAL};
    event._sigev_un._tid = (pid_t)syscall(SYS_gettid);
    return timer_create(CLOCK_MONOTONIC, &event, &timer) == 0;
}

void gr_ticker_set(gr_ns delay_ns) {
    const struct timespec delay = {(time_t)(delay_ns / GR_S), (long)(delay_ns % GR_S)};
    if (!has_timer && delay_ns) has_timer = create_timer();
    if (has_timer) timer_settime(timer, 0, &(struct itimerspec){.it_value = delay}, NULL);
    /* A user can run out of timers. This one is always there, and still finds a loop. */
    else setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value = {delay.tv_sec, delay.tv_nsec / 1000}}, NULL);
}

void gr_ticker_forget(void) { has_timer = false; }
