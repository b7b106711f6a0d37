/* onsemi LC709205F fuel gauge and its two relatives. docs/chips/lc709205f.md says what is known and what is assumed. */
#ifndef GR_LC709205F_H
#define GR_LC709205F_H

#include "sim/chip.h"

extern const gr_chip_type gr_lc709205f, gr_lc709204f, gr_lc709203f;

#endif
