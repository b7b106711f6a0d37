#include "base/scheduler.h"

#include <stddef.h>

void gr_scheduler_init(gr_scheduler *scheduler, gr_clock *clock) {
    *scheduler = (gr_scheduler){.clock = clock, .current = &scheduler->script};
}

void gr_scheduler_add(gr_scheduler *scheduler, gr_task *task) {
    gr_task **link = &scheduler->tasks;
    while (*link) link = &(*link)->next;
    task->next = NULL;
    *link = task;
}

void gr_scheduler_remove(gr_scheduler *scheduler, const gr_task *task) {
    gr_task **link = &scheduler->tasks;
    while (*link && *link != task) link = &(*link)->next;
    if (*link) *link = task->next;
}

static gr_task *earliest_task(gr_scheduler *scheduler) {
    gr_task *earliest = scheduler->tasks;
    for (gr_task *task = earliest; task; task = task->next) {
        if (task->wake_ns < earliest->wake_ns) earliest = task;
    }
    return earliest && (earliest->wake_ns <= scheduler->script.wake_ns || scheduler->holds_script) ? earliest
                                                                                                   : &scheduler->script;
}

/* Fires timers, each of which may wake a task, until a task is due. */
static gr_task *advance_to_next_task(gr_scheduler *scheduler) {
    gr_clock *clock = scheduler->clock;
    const gr_ns start_ns = clock->now_ns;
    gr_task *task = earliest_task(scheduler);
    if (scheduler->before_step) gr_listener_notify_all(scheduler->before_step);
    while (gr_clock_next_ns(clock) <= task->wake_ns && gr_clock_step(clock, task->wake_ns)) {
        if (scheduler->before_step) gr_listener_notify_all(scheduler->before_step);
        task = earliest_task(scheduler);
    }
    if (task->wake_ns > clock->now_ns) clock->now_ns = task->wake_ns;
    if (scheduler->on_advance) scheduler->on_advance(scheduler->on_advance_context, clock->now_ns - start_ns);
    return task;
}

void gr_scheduler_yield(gr_scheduler *scheduler, gr_ns wake_ns) {
    gr_task *self = scheduler->current;
    self->wake_ns = wake_ns;

    /* Timers fire on whichever stack is waiting, so firmware switches stacks only when another task is due. */
    for (gr_task *next = advance_to_next_task(scheduler); next != self; next = advance_to_next_task(scheduler)) {
        if (self != &scheduler->script) {
            self->suspend(self->context);
            return;
        }
        scheduler->current = next;
        next->resume(next->context);
        scheduler->current = self;
    }
}

void gr_scheduler_yield_until(gr_scheduler *scheduler, gr_ns end_ns) {
    while (scheduler->clock->now_ns < end_ns) gr_scheduler_yield(scheduler, end_ns);
}

gr_ns gr_scheduler_next_ns(const gr_scheduler *scheduler) {
    gr_ns next_ns = gr_clock_next_ns(scheduler->clock);
    for (const gr_task *task = scheduler->tasks; task; task = task->next) next_ns = gr_ns_min(next_ns, task->wake_ns);
    return next_ns;
}
