/* Library-style getters that return 0xFFFF on an error, which the caller must test for. */
#include "lc.h"

static uint16_t get(uint8_t reg) {
    uint16_t value;
    return lc_read(reg, &value) ? value : 0xFFFF;
}

int main(void) {
    for (delay_ms(100);; delay_ms(1000)) {
        bool ready = lc_ready();
        uint16_t mv = ready ? get(VOLT) : 0xFFFF, uv = 0xFFFF;
        bool have_current = ready && lc_read(CURRENT, &uv);
#ifdef BUG_UNSIGNED_CURRENT
        int current = uv;
#else
        int current = (int16_t)uv;
#endif
#ifndef BUG_SENTINEL_PRINTED
        if (mv == 0xFFFF || !have_current) continue;
#endif
#ifdef VOLTAGE_ONLY
        (void)current;
        printf("voltage_mv=%u\n", mv);
#else
        printf("voltage_mv=%u current_ma=%.1f\n", mv, current / 10.0);
#endif
    }
}
