/* The caller as a rig's only firmware: it calls the port from its own stack, and has no file, guard or reset. */
#ifndef GR_FIRMWARE_HOST_DIRECT_H
#define GR_FIRMWARE_HOST_DIRECT_H

#include "firmware/firmware.h"

/* on_halt gets the reason why the firmware cannot go on, after it has been detached. It must not return. */
gr_firmware *gr_direct_attach(gr_rig *rig, gr_ns time_limit_ns, void (*on_halt)(const char *reason));

/* Calls to the port do nothing after this. The rig still owns the firmware. */
void gr_direct_detach(void);

/* What chips report between these two calls is the script's doing, not the firmware's. */
void gr_direct_begin_script(void);
void gr_direct_end_script(void);

#endif
