/* For shims whose firmware frees a stuck bus by driving SCL as a pin. Include it in one file of a shim. */
#ifndef GAUGERIG_CLOCK_BY_HAND_H
#define GAUGERIG_CLOCK_BY_HAND_H

#include "gaugerig_hal.h"

#define GR_HAL_RECOVERY_CLOCKS 9

/* Takes each level that firmware gives SCL. Nine rising edges while SDA is held make a recovery. */
static inline void gr_hal_clock_by_hand(bool level) {
    static bool was_low;
    static unsigned clock_count;
    if (gr_hal_i2c_sda()) {
        clock_count = 0;
    } else if (level && was_low && ++clock_count == GR_HAL_RECOVERY_CLOCKS) {
        clock_count = 0;
        gr_i2c_recover();
    }
    was_low = !level;
}

#endif
