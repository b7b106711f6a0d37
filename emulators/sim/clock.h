/* Virtual time. Nothing happens between timers, so idle time is free. */
#ifndef GR_SIM_CLOCK_H
#define GR_SIM_CLOCK_H

#include <stdbool.h>
#include <stdint.h>

typedef uint64_t gr_ns;

#define GR_US ((gr_ns)1000)
#define GR_MS (1000 * GR_US)
#define GR_S (1000 * GR_MS)
#define GR_MINUTE (60 * GR_S)
#define GR_HOUR (60 * GR_MINUTE)
#define GR_DAY (24 * GR_HOUR)
#define GR_NEVER UINT64_MAX

typedef struct gr_timer gr_timer;

typedef struct gr_clock {
    gr_ns now_ns;
    gr_timer *earliest;
    bool firing; /* inside a timer's callback */
} gr_clock;

struct gr_timer {
    gr_clock *clock;
    void (*fire)(void *context);
    void *context;
    gr_ns due_ns;
    gr_timer *later;
    bool armed;
};

void gr_timer_init(gr_timer *timer, gr_clock *clock, void (*fire)(void *context), void *context);

/* Restarts a running timer. Timers due together fire in the order they were started. */
void gr_timer_start(gr_timer *timer, gr_ns delay_ns);
void gr_timer_stop(gr_timer *timer);

/* Moves to the earliest timer and fires it. False if none is due by limit_ns. */
bool gr_clock_step(gr_clock *clock, gr_ns limit_ns);
void gr_clock_advance(gr_clock *clock, gr_ns duration_ns);

static inline gr_ns gr_clock_next_ns(const gr_clock *clock) {
    return clock->earliest ? clock->earliest->due_ns : GR_NEVER;
}

/* The time delay_ns from now, or GR_NEVER if that overflows. */
static inline gr_ns gr_clock_after(const gr_clock *clock, gr_ns delay_ns) {
    return delay_ns > GR_NEVER - clock->now_ns ? GR_NEVER : clock->now_ns + delay_ns;
}

static inline gr_ns gr_ns_min(gr_ns a, gr_ns b) { return a < b ? a : b; }

static inline double gr_ns_to_s(gr_ns duration_ns) { return (double)duration_ns / 1e9; }

#endif
