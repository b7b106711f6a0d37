#include "preload/host_clock.h"

#include <errno.h>
#include <time.h>

#include "far/board.h"
#include "model/faults.h"
#include "model/model.h"
#include "model/next.h"

#define READ_NS 50

static gr_ns origin_ns; /* 0 while the clock is real */

static gr_ns ns_of(const struct timespec *time) { return (gr_ns)time->tv_sec * GR_S + (gr_ns)time->tv_nsec; }

static struct timespec timespec_of(gr_ns ns) { return (struct timespec){(time_t)(ns / GR_S), (long)(ns % GR_S)}; }

static bool is_modelled(clockid_t clock) { return clock == CLOCK_BOOTTIME && origin_ns && !board_is_running(); }

void host_clock_take_over(void) {
    struct timespec now;
    if (!origin_ns && NEXT(clock_gettime)(CLOCK_BOOTTIME, &now) == 0) origin_ns = ns_of(&now);
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the C library's names are reserved */
int clock_gettime(clockid_t clock, struct timespec *time) {
    if (!is_modelled(clock)) return NEXT(clock_gettime)(clock, time);
    /* A signal handler may read the clock in the middle of an event. */
    if (!model_rig->clock.firing) gr_clock_advance(&model_rig->clock, READ_NS);
    *time = timespec_of(origin_ns + model_now_ns());
    return 0;
}

int clock_nanosleep(clockid_t clock, int flags, const struct timespec *time, struct timespec *remaining) {
    if (!is_modelled(clock)) return NEXT(clock_nanosleep)(clock, flags, time, remaining);
    if (time->tv_sec < 0 || (gr_ns)time->tv_nsec >= GR_S) return EINVAL;
    const bool is_absolute = flags & TIMER_ABSTIME;
    const gr_ns given_ns = ns_of(time);
    const gr_ns end_ns = is_absolute ? given_ns - gr_ns_min(given_ns, origin_ns) : model_after_ns(given_ns);
    faults.signalled = false;
    model_run(end_ns, &faults.signalled);
    if (!faults.signalled) return 0;
    if (remaining && !is_absolute) *remaining = timespec_of(end_ns - model_now_ns());
    return EINTR;
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
