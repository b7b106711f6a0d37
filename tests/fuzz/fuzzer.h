#ifndef FUZZ_FUZZER_H
#define FUZZ_FUZZER_H

#include <stddef.h>
#include <stdint.h>

/* What libFuzzer or seeded_main.c calls with each input. It aborts on a finding. */
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count);

#endif
