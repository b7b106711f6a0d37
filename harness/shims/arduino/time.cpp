#include <gaugerig/port.h>

#include "uno/calls.h"
#include "uno/internal.h"

static uint64_t now_us() {
    gr_uno_serve_low_levels();
    return gr_now_us();
}

uint32_t millis() { return static_cast<uint32_t>(now_us() / 1000); }

uint32_t micros() { return static_cast<uint32_t>(now_us()); }

void delay(unsigned long time_ms) {
    gr_uno_serve_low_levels();
    gr_delay_us(UINT64_C(1000) * static_cast<uint32_t>(time_ms));
}

/* The core counts quarters of a microsecond in 16 bits. */
void delayMicroseconds(unsigned int time_us) { gr_delay_us(time_us % 16384); }

__attribute__((weak)) void yield() { now_us(); }
