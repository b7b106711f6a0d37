/* One input of the chip fuzzer: its bytes choose a chip, a cell, their options, and then what happens to them. */
#ifndef FUZZ_CHIP_BENCH_H
#define FUZZ_CHIP_BENCH_H

#include "fuzzer.h"
#include "rig/rig.h"

typedef struct {
    fuzz_input input;
    gr_rig *rig;
    gr_cell *cell;
    gr_device *device;
    gr_chip *chip;
} fuzz_bench;

static inline unsigned fuzz_take(fuzz_bench *bench, unsigned limit) { return fuzz_input_take(&bench->input, limit); }

/* A value that the option allows, often at an end of its range. */
gr_setting fuzz_take_setting(fuzz_bench *bench, const gr_option_table *table);

void fuzz_expect(const fuzz_bench *bench, bool holds, const char *property);

void fuzz_operate(fuzz_bench *bench);
void fuzz_wait(fuzz_bench *bench, gr_ns length_ns);

/* Straight at the chip, so that no bus puts the calls in order. */
void fuzz_send(fuzz_bench *bench, const uint8_t *bytes, size_t count);

/* Keys, subcommands and blocks with right checksums, which chance alone would never spell. */
void fuzz_say_bq35100_phrase(fuzz_bench *bench);

#endif
