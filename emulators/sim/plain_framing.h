#ifndef GR_SIM_PLAIN_FRAMING_H
#define GR_SIM_PLAIN_FRAMING_H

#include "sim/i2c.h"

/* The commonest protocol: a command byte, then the value, low byte first, with no CRC. */
extern const gr_i2c_framing gr_plain_framing;

#endif
