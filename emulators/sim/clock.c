#include "sim/clock.h"

void gr_timer_init(gr_timer *timer, gr_clock *clock, void (*fire)(void *context), void *context) {
    *timer = (gr_timer){.clock = clock, .fire = fire, .context = context};
}

void gr_timer_stop(gr_timer *timer) {
    if (!timer->armed) return;
    gr_timer **link = &timer->clock->earliest;
    while (*link != timer) link = &(*link)->later;
    *link = timer->later;
    timer->armed = false;
}

void gr_timer_start(gr_timer *timer, gr_ns delay_ns) {
    gr_timer_stop(timer);
    timer->due_ns = gr_clock_after(timer->clock, delay_ns);
    if (timer->due_ns == GR_NEVER) return;

    gr_timer **link = &timer->clock->earliest;
    while (*link && (*link)->due_ns <= timer->due_ns) link = &(*link)->later;
    timer->later = *link;
    *link = timer;
    timer->armed = true;
}

bool gr_clock_step(gr_clock *clock, gr_ns limit_ns) {
    gr_timer *timer = clock->earliest;
    if (!timer || timer->due_ns > limit_ns) return false;

    clock->earliest = timer->later;
    clock->now_ns = timer->due_ns;
    timer->armed = false;
    clock->firing = true;
    timer->fire(timer->context);
    clock->firing = false;
    return true;
}

void gr_clock_advance(gr_clock *clock, gr_ns duration_ns) {
    const gr_ns end_ns = gr_clock_after(clock, duration_ns);
    while (gr_clock_step(clock, end_ns)) {}
    clock->now_ns = end_ns;
}
