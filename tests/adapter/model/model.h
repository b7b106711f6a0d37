/* The adapter and what is wired to it, as a whole. A process has one. */
#ifndef ADAPTER_MODEL_MODEL_H
#define ADAPTER_MODEL_MODEL_H

#include "model/settings.h"
#include "rig/rig.h"

/* Gives the time and the random numbers, and holds the chips. NULL until model_start. */
extern gr_rig *model_rig;

/* Stops early, just after the event that sets *done. */
void model_run(gr_ns until_ns, const bool *done);

/* Appends the state of one channel to the report file, if there is one. */
void model_report(unsigned channel_index);

__attribute__((noreturn, format(printf, 1, 2))) void model_abort(const char *format, ...);

static inline gr_ns model_now_ns(void) { return model_rig->clock.now_ns; }

static inline gr_ns model_after_ns(gr_ns delay_ns) { return gr_clock_after(&model_rig->clock, delay_ns); }

static inline void model_timer_init(gr_timer *timer, void (*fire)(void *context), void *context) {
    gr_timer_init(timer, &model_rig->clock, fire, context);
}

/* A time in the past means now. */
static inline void model_timer_start_at(gr_timer *timer, gr_ns due_ns) {
    gr_timer_start(timer, due_ns > model_now_ns() ? due_ns - model_now_ns() : 0);
}

#endif
