/* The controller role: the rig's transfers go to real chips. Its own chips lend their names, framing and rules. */
#ifndef GR_BRIDGE_REAL_CHIPS_H
#define GR_BRIDGE_REAL_CHIPS_H

#include "bridge/ftdi.h"
#include "rig/rig.h"

/* Also pulses the reset pin, and makes the rig's waits take real time. Permanent writes are refused unless allowed. */
void gr_real_chips_attach(gr_rig *rig, gr_ftdi *ftdi, bool allows_permanent_writes);

/* The chip whose permanent write was refused, or NULL. */
const gr_device *gr_real_chips_refused(const gr_rig *rig);

#endif
