/* Seeded random numbers (SplitMix64). Each user has its own stream, so that one cannot shift another's draws. */
#ifndef GR_SIM_RANDOM_H
#define GR_SIM_RANDOM_H

#include <stdint.h>

typedef struct gr_random {
    uint64_t state;
} gr_random;

static inline uint64_t gr_random_next(gr_random *random) {
    uint64_t z = random->state += UINT64_C(0x9E3779B97F4A7C15);
    z = (z ^ (z >> 30)) * UINT64_C(0xBF58476D1CE4E5B9);
    z = (z ^ (z >> 27)) * UINT64_C(0x94D049BB133111EB);
    return z ^ (z >> 31);
}

/* 0 <= result < 1 */
static inline double gr_random_unit(gr_random *random) { return (double)(gr_random_next(random) >> 11) * 0x1p-53; }

/* Uniform in -peak..peak. */
static inline double gr_random_noise(gr_random *random, double peak) {
    return peak > 0 ? peak * (2 * gr_random_unit(random) - 1) : 0;
}

static inline gr_random gr_random_split(gr_random *parent) { return (gr_random){gr_random_next(parent)}; }

#endif
