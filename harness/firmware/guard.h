/* Turns a firmware's crash or endless loop into a failure of that firmware alone. */
#ifndef GR_FIRMWARE_GUARD_H
#define GR_FIRMWARE_GUARD_H

#include "firmware/firmware.h"

/* Counted: the signal handlers and the processor-time timer stay while any firmware exists. */
void gr_guard_acquire(void);
void gr_guard_release(void);

/* Puts into words what the handler recorded, once the script's stack is back. */
void gr_guard_explain(gr_firmware *firmware);

/* Loads the unwinder, which a signal handler must not do. Call it before a fork, to spare each child the work. */
void gr_guard_prepare(void);

#endif
