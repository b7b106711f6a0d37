/* One channel as the controller and another as the target, on the same two wires. */
#ifndef GR_BRIDGE_SELFTEST_H
#define GR_BRIDGE_SELFTEST_H

#include "bridge/ftdi.h"

typedef struct gr_selftest_result {
    unsigned good_count;
    gr_ns worst_stretch_ns;
} gr_selftest_result;

/* Writes and reads of one byte, in turn. It stops at the first that goes wrong. */
gr_selftest_result gr_selftest(gr_ftdi *controller, gr_ftdi *target, uint32_t speed_hz, unsigned transfer_count);

#endif
