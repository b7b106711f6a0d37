/* Prints the cell's temperature every 5 s. After an error it polls less often, until the gauge answers. */
#include <math.h>

#include "lc.h"
#ifndef SLOW_MS
#define SLOW_MS 20000
#endif

static bool read_temperature(int *dc) {
    uint16_t dk;
    if (!lc_ready() || !lc_read(TEMP, &dk)) return false;
    *dc = dk - 2732;
#if defined BUG_REFUSES_FROST
    if (*dc < 0) return false;
#elif defined BUG_HALTS_IN_FROST
    while (*dc < 0) delay_ms(1000);
#elif defined PAUSES_IN_FROST
    static bool was_frosty;
    if (was_frosty) delay_ms(3600000);
    was_frosty = *dc < 0;
#elif defined BUG_BAD_TABLE
    if (*dc >= 400 && *dc < 450) *dc -= 200;
#elif defined BUG_ONLY_RISES
    static int shown_dc;
    if (*dc - shown_dc >= 5) shown_dc = *dc;
    *dc = shown_dc;
#elif defined BUG_LOW_BYTE_ONLY
    *dc = (uint8_t)dk / 5;
#elif defined BUG_GLITCH
    static unsigned count;
    if (++count % 1000 == 0) *dc = 0;
#elif defined BUG_KEEPS_FIRST
    static uint16_t first_dk;
    if (!first_dk) first_dk = dk;
    *dc = first_dk - 2732;
#endif
    return true;
}

int main(void) {
    uint32_t period_ms = 5000;
    for (delay_ms(100);; delay_ms(period_ms)) {
        int dc;
        if (read_temperature(&dc)) {
#ifdef BUG_NAN_IN_FROST
            printf("temperature %.1f C\n", dc < 0 ? NAN : dc / 10.0);
#else
            printf("temperature %.1f C\n", dc / 10.0);
#endif
#ifndef BUG_STAYS_SLOW
            period_ms = 5000;
#endif
        } else {
            puts("no temperature");
            period_ms = SLOW_MS;
        }
    }
}
