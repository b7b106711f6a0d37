/* Ctrl-C, SIGTERM and a test's time-out must not leave an adapter holding the bus. */
#ifndef GR_BRIDGE_INTERRUPTION_H
#define GR_BRIDGE_INTERRUPTION_H

#include "bridge/ftdi.h"

void gr_interruption_watch(gr_ftdi *ftdi);
void gr_interruption_forget(const gr_ftdi *ftdi);

/* If a signal has come, closes every adapter and ends the process. */
void gr_interruption_check(void);

#endif
