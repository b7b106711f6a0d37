/* Durations as users write them, from Lua or from C: a number and a unit, such as "100ms" or "1.5 h". */
#ifndef GR_BASE_DURATION_H
#define GR_BASE_DURATION_H

#include <locale.h>
#include <stddef.h>

#include "sim/clock.h"

#define GR_YEAR (365 * GR_DAY + 6 * GR_HOUR)

/* A rig's clock stops here, short of what a signed 64-bit integer holds. */
#define GR_LONGEST_NS (200 * GR_YEAR)

/* Smallest first. The names end with NULL. */
extern const char *const gr_duration_unit_names[];
extern const gr_ns gr_duration_unit_ns[];

typedef enum {
    GR_DURATION_OK,
    GR_DURATION_MALFORMED,
    GR_DURATION_UNKNOWN_UNIT,
    GR_DURATION_TOO_LONG
} gr_duration_problem;

typedef struct gr_duration {
    gr_duration_problem problem;
    gr_ns ns;
    char unit[32];
} gr_duration;

gr_duration gr_duration_parse(const char *text);

/* For numbers with a decimal point, whatever locale the user's code has set. */
locale_t gr_c_locale(void);

#endif
