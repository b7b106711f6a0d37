/* A self-running Li-ion charger. It copies no real part: its registers are the rig's own. See docs/chips/charger.md. */
#ifndef GR_CHARGER_H
#define GR_CHARGER_H

#include "sim/chip.h"

extern const gr_chip_type gr_charger;

#endif
