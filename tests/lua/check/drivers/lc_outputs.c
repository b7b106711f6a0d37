/* Gives out the voltage in one way, which a macro chooses. With WATCHED it also has a copy that only a debugger reads.
 */
#include "lc.h"

#ifndef LAMP_COUNT
#define LAMP_COUNT 3
#endif

#if defined GLOBAL || defined WATCHED
volatile uint16_t battery_mv;
#elif defined STATIC
static volatile uint16_t battery_mv;
#endif

static void give_out(uint16_t mv, bool ok) {
    (void)ok;
#if defined JSON
    printf("{\"id\":7,\"uptime_ms\":%u,\"battery\":{\"volts\":%.3f}}\n", now_ms(), mv / 1000.0);
#elif defined HEX
    printf("TX 01%04XA5\n", mv);
#elif defined PACKET
    gr_i2c_transfer(0x42, (uint8_t[]){0x01, (uint8_t)(mv >> 8), (uint8_t)mv, 0xA5}, 4, NULL, 0);
#elif defined GLOBAL || defined STATIC
    battery_mv = mv;
#elif defined WATCHED
    battery_mv = mv;
    if (ok) printf("voltage_mv=%u\n", mv);
#else
    for (unsigned lamp = 0; lamp < LAMP_COUNT; lamp++) gr_pin_write(4 + lamp, mv > 3500 - 150 * lamp);
#endif
}

int main(void) {
    for (delay_ms(100);; delay_ms(5000)) {
        uint16_t mv = 0;
        const bool ok = lc_ready() && lc_read(VOLT, &mv);
#if defined BUG_ZERO_ON_ERROR
        give_out(mv, ok);
#elif defined BLANK_ON_ERROR
        if (!ok) puts("gauge error");
        give_out(mv, ok);
#else
        if (ok) give_out(mv, ok);
#endif
    }
}
