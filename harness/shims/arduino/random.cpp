/* avr-libc's generator is Park and Miller's. The host's would differ, and would outlive a reset. */
#include "uno/maths.h"

static uint32_t state = 1;

void randomSeed(unsigned long seed) {
    if (static_cast<uint32_t>(seed) != 0) state = static_cast<uint32_t>(seed);
}

long random(long limit) {
    if (limit == 0) return 0;
    state = static_cast<uint32_t>(UINT64_C(16807) * state % INT32_MAX);
    return static_cast<long>(state) % limit;
}

long random(long least, long limit) { return least < limit ? least + random(limit - least) : least; }
