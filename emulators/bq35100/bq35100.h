/* TI bq35100 gauge for primary lithium cells. docs/chips/bq35100.md says what is known and what is assumed. */
#ifndef GR_BQ35100_H
#define GR_BQ35100_H

#include "sim/chip.h"

extern const gr_chip_type gr_bq35100;

#endif
