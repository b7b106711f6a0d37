/* Starts the sketch, and ends it when it cannot go on. */
#include <gaugerig/port.h>
#include <stdio.h>
#include <stdlib.h>

#include "uno/internal.h"

extern "C" {
__attribute__((weak)) void setup();
__attribute__((weak)) void loop();
}

void gr_uno_fail(const char *reason) {
    fprintf(stderr, "arduino: %s\n", reason);
    abort();
}

__attribute__((weak)) int main() {
    /* A bare driver only serves calls and interrupts. */
    while (!setup && !loop) gr_delay_us(GR_FOREVER);
    if (!setup || !loop) gr_uno_fail("a sketch needs both setup() and loop()");

    setup();
    for (;;) {
        loop();
        gr_delay_us(0);
        gr_uno_serve_low_levels();
    }
}
