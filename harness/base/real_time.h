/* The host's clocks, for what must keep pace with the world outside. */
#ifndef GR_BASE_REAL_TIME_H
#define GR_BASE_REAL_TIME_H

#include <time.h>

#include "sim/clock.h"

static inline gr_ns gr_real_ns(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (gr_ns)now.tv_sec * GR_S + (gr_ns)now.tv_nsec;
}

#endif
