/* TI ADS7142 two-channel sensor monitor. docs/chips/ads7142.md says what is known and what is assumed. */
#ifndef GR_ADS7142_H
#define GR_ADS7142_H

#include "sim/chip.h"

extern const gr_chip_type gr_ads7142;

#endif
