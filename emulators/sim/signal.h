/* An analogue wire. It moves in steps, so that a converter has nothing to do between them. */
#ifndef GR_SIM_SIGNAL_H
#define GR_SIM_SIGNAL_H

#include "sim/listener.h"

typedef struct gr_signal {
    double mv;
    gr_listener *on_change;
} gr_signal;

static inline void gr_signal_set(gr_signal *signal, double mv) {
    if (signal->mv == mv) return;
    signal->mv = mv;
    gr_listener_notify_all(signal->on_change);
}

#endif
