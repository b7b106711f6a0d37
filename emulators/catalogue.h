#ifndef GR_CATALOGUE_H
#define GR_CATALOGUE_H

#include "sim/chip.h"

/* Every chip that a rig can hold; ends with NULL. As a pointer, it keeps its size when a chip is added. */
extern const gr_chip_type *const *const gr_catalogue;

#endif
