/* Drives a fuzzer without libFuzzer. Each input is in FILE while it runs, so that a crash leaves it there. */
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "fuzzer.h"
#include "sim/random.h"

#define INPUT_BYTES 4096
#define HANG_S 60

static uint8_t input[INPUT_BYTES];

static void run(size_t count) {
    alarm(HANG_S);
    LLVMFuzzerTestOneInput(input, count);
}

static bool run_seeded(FILE *file, uint64_t seed, uint64_t input_count) {
    gr_random random = {seed};
    for (uint64_t number = 0; number < input_count; number++) {
        for (size_t i = 0; i < sizeof input; i++) input[i] = (uint8_t)gr_random_next(&random);
        if (pwrite(fileno(file), input, sizeof input, 0) != sizeof input) return false;
        run(sizeof input);
    }
    return true;
}

int main(int argc, char **argv) {
    if (argc != 2 && argc != 4) {
        fprintf(stderr, "Usage: %s FILE [SEED COUNT]\n", argv[0]);
        return 2;
    }
    prctl(PR_SET_PDEATHSIG, SIGKILL); /* a test that runs out of time takes this with it */
    FILE *file = fopen(argv[1], argc == 2 ? "rb" : "wb");
    if (!file || (argc == 4 && !run_seeded(file, strtoull(argv[2], NULL, 10), strtoull(argv[3], NULL, 10)))) {
        perror(argv[1]);
        return 2;
    }
    if (argc == 2) run(fread(input, 1, sizeof input, file));
    fclose(file);
    return 0;
}
