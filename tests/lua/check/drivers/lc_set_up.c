/* Writes its settings PAUSE_S apart. Then it polls, or with ONLY_SETS_UP it sleeps for ever. */
#include "lc.h"
#ifndef PAUSE_S
#define PAUSE_S 0
#endif

/* INITIALIZED is cleared first, so that it shows a reset in the middle. */
static void set_up(void) {
    static const uint16_t settings[][2] = {{STATUS, 0}, {MODE, 1}, {THERMISTOR, 1}, {APA, 0x2D2D}};
    for (size_t i = 0; i < sizeof settings / sizeof *settings; i++) {
        while (!lc_write((uint8_t)settings[i][0], settings[i][1])) delay_ms(1000);
        delay_ms(20 + 1000 * PAUSE_S);
    }
}

int main(void) {
    delay_ms(100);
    set_up();
#ifdef ONLY_SETS_UP
    for (;;) gr_sleep_us(GR_FOREVER);
#endif
    for (;; delay_ms(5000)) {
        uint16_t mv;
        if (lc_ready() && lc_read(VOLT, &mv)) printf("voltage_mv=%u\n", mv);
    }
}
