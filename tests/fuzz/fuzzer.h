#ifndef FUZZ_FUZZER_H
#define FUZZ_FUZZER_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    const uint8_t *bytes;
    size_t left_count;
} fuzz_input;

/* The next number below limit, which is at most 65536. It is 0 once the input has run out. */
static inline unsigned fuzz_input_take(fuzz_input *input, unsigned limit) {
    unsigned value = 0;
    for (unsigned span = 1; span < limit && input->left_count > 0; span <<= 8, input->left_count--)
        value = value << 8 | *input->bytes++;
    return value % limit;
}

/* What libFuzzer or seeded_main.c calls with each input. It aborts on a finding. */
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count);

#endif
