#ifndef GR_CATALOGUE_H
#define GR_CATALOGUE_H

#include "sim/chip.h"

/* Every chip that a rig can hold; ends with NULL. */
extern const gr_chip_type *const gr_catalogue[];

#endif
