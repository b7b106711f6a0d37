/* The fixed-width types. */
#ifndef GAUGERIG_ZEPHYR_TYPES_H
#define GAUGERIG_ZEPHYR_TYPES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#endif
