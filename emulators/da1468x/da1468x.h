/* The battery side of a Dialog DA1468x. docs/chips/da1468x.md says what is known and what is assumed. */
#ifndef GR_DA1468X_H
#define GR_DA1468X_H

#include "sim/chip.h"

extern const gr_chip_type gr_da1468x;

#endif
