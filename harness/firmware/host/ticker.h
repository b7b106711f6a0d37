/* One signal to this thread after a span of real time. Timers on processor time are too coarse, and miss a block. */
#ifndef GR_FIRMWARE_HOST_TICKER_H
#define GR_FIRMWARE_HOST_TICKER_H

#include <signal.h>

#include "sim/clock.h"

/* Debuggers pass this one on without stopping. */
#define GR_TICK_SIGNAL SIGVTALRM

/* Replaces the tick that is due; 0 cancels it. Safe in a signal handler. */
void gr_ticker_set(gr_ns delay_ns);

/* In the child of a fork, which inherits no timer. */
void gr_ticker_forget(void);

#endif
