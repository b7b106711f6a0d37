/* Check tests that register themselves. CK_RUN_CASE=name runs one. */
#ifndef UNIT_H
#define UNIT_H

#include <check.h>

#include "rig/rig.h"

void unit_register(const char *name, const TTest *test, int run_count);

/* A property: it runs once for each seed from 0, which it finds in _i. Check names the seed that fails. */
#define SEEDED_TEST(name, seed_count)                                                                                  \
    static const TTest *name;                                                                                          \
    __attribute__((constructor)) static void register_##name(void) { unit_register(#name, name, seed_count); }         \
    START_TEST(name)

#define TEST(name) SEEDED_TEST(name, 1)

#define SETTINGS(...) ((const gr_setting[]){__VA_ARGS__, {NULL, 0}})

typedef struct {
    gr_rig *rig;
    gr_cell *cell;
    gr_device *device;
} unit_bench;

/* A chip on a Li-ion cell, given time to start. Free its rig afterwards. */
unit_bench unit_bench_new(uint64_t seed, const gr_chip_type *type, const gr_setting *cell_settings);

static inline unsigned unit_below(gr_random *random, unsigned limit) {
    return (unsigned)(gr_random_next(random) % limit);
}

#endif
