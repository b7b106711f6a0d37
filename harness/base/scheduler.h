/*
 * Shares one virtual clock between the script and its firmware. Exactly one task runs at a time.
 * At equal times, timers go first, then firmware in the order it was added, then the script.
 */
#ifndef GR_BASE_SCHEDULER_H
#define GR_BASE_SCHEDULER_H

#include "sim/clock.h"
#include "sim/listener.h"

typedef struct gr_task {
    gr_ns wake_ns;
    void (*resume)(void *context);  /* on the script's stack; returns when the task suspends */
    void (*suspend)(void *context); /* on the task's stack; returns when it is resumed */
    void *context;
    struct gr_task *next;
} gr_task;

typedef struct gr_scheduler {
    gr_clock *clock;
    gr_task script;
    gr_task *tasks; /* without the script */
    gr_task *current;
    bool holds_script; /* it runs late, once this is cleared */
    void (*on_advance)(void *context, gr_ns length_ns);
    void *on_advance_context;
    gr_listener *before_step; /* told each time that the clock may be about to move */
} gr_scheduler;

void gr_scheduler_init(gr_scheduler *scheduler, gr_clock *clock);
void gr_scheduler_add(gr_scheduler *scheduler, gr_task *task);
void gr_scheduler_remove(gr_scheduler *scheduler, const gr_task *task);

/* Fires timers and runs other tasks, until wake_ns or until something wakes the current task. */
void gr_scheduler_yield(gr_scheduler *scheduler, gr_ns wake_ns);

/* The same, until end_ns whatever wakes it. */
void gr_scheduler_yield_until(gr_scheduler *scheduler, gr_ns end_ns);

/* Most waits are a few bits long, and nothing else happens in them. Then the clock can simply be moved. */
static inline bool gr_scheduler_is_quiet_until(const gr_scheduler *scheduler, gr_ns end_ns) {
    const gr_task *only = scheduler->tasks;
    return only == scheduler->current && !only->next && scheduler->script.wake_ns > end_ns &&
           gr_clock_next_ns(scheduler->clock) > end_ns && !scheduler->before_step && !scheduler->on_advance;
}

/* The current task waits until wake_ns, or until something wakes it. */
static inline void gr_scheduler_wait(gr_scheduler *scheduler, gr_ns wake_ns) {
    if (wake_ns > scheduler->clock->now_ns && gr_scheduler_is_quiet_until(scheduler, wake_ns))
        scheduler->clock->now_ns = scheduler->current->wake_ns = wake_ns;
    else gr_scheduler_yield(scheduler, wake_ns);
}

/* The current task waits the whole duration. */
static inline void gr_scheduler_sleep(gr_scheduler *scheduler, gr_ns duration_ns) {
    const gr_ns end_ns = gr_clock_after(scheduler->clock, duration_ns);
    if (gr_scheduler_is_quiet_until(scheduler, end_ns)) scheduler->clock->now_ns = scheduler->current->wake_ns = end_ns;
    else gr_scheduler_yield_until(scheduler, end_ns);
}

/* When a timer or firmware is next due. */
gr_ns gr_scheduler_next_ns(const gr_scheduler *scheduler);

static inline void gr_scheduler_wake(const gr_scheduler *scheduler, gr_task *task) {
    task->wake_ns = scheduler->clock->now_ns;
}

static inline bool gr_scheduler_in_firmware(const gr_scheduler *scheduler) {
    return scheduler->current != &scheduler->script;
}

#endif
