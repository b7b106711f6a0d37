/* Parts of a board that have pins but no bus. */
#ifndef GR_BOARD_H
#define GR_BOARD_H

#include "sim/chip.h"

extern const gr_chip_type gr_load_switch, gr_shunt_amplifier;

#endif
