#ifndef GR_DEMO_GAUGE_H
#define GR_DEMO_GAUGE_H

#include "sim/chip.h"

extern const gr_chip_type gr_demo_gauge;

#endif
