/* Looks in on a running host build, and acts when it halts, spins or blocks while virtual time stands still. */
#ifndef GR_FIRMWARE_HOST_WATCHDOG_H
#define GR_FIRMWARE_HOST_WATCHDOG_H

#include "firmware/firmware.h"
#include "firmware/host/image.h"

/* Counted: the signal's handler stays while any host build exists. */
void gr_watchdog_acquire(void);
void gr_watchdog_release(void);

/* Around each turn of the firmware. */
void gr_watchdog_begin_turn(gr_firmware *firmware, const gr_image *image);
void gr_watchdog_end_turn(void);

/* Around a call of the firmware's that a tick would interrupt. The second returns its argument, and keeps errno. */
void gr_watchdog_begin_wait(const char *call);
int gr_watchdog_end_wait(int result);

#endif
