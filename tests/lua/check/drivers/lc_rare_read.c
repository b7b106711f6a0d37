/* Reads the voltage each second, and the temperature once in 60 passes. */
#include "lc.h"
#ifndef TICKS_PER_PASS
#define TICKS_PER_PASS 1
#endif

static void wait_a_second(void) {
    for (int tick = 0; tick < TICKS_PER_PASS; tick++) gr_delay_us(1000000 / TICKS_PER_PASS);
}

int main(void) {
    bool has_thermistor = true;
    delay_ms(100);
    for (unsigned pass = 1;; pass++, wait_a_second()) {
        uint16_t mv, dk;
        if (!lc_ready()) continue;
        if (lc_read(VOLT, &mv)) printf("voltage_mv=%u\n", mv);
        if (pass % 60 != 0 || !has_thermistor) continue;
        if (lc_read(TEMP, &dk)) printf("temp_dc=%d\n", dk - 2732);
#ifdef BUG_GIVES_UP
        else has_thermistor = false;
#endif
    }
}
