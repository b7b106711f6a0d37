/* Sets the gauge up, and then sleeps until ALARMB falls on pin 7. Pin 2 is a button. */
#define LOW_MV 3400
#include "lc.h"

enum { BUTTON = 2, ALARMB = 7 };

static void wake(unsigned pin) { (void)pin; }

int main(void) {
    delay_ms(100);
    while (!lc_ready()) delay_ms(1000);
    gr_pin_set_interrupt(ALARMB, GR_EDGE_FALLING, wake);
    for (;;) {
        if (gr_pin_read(ALARMB)) gr_sleep_us(GR_FOREVER);
        if (gr_pin_read(BUTTON)) puts("button");
        uint16_t mv = 0;
        bool ok = lc_ready() && lc_read(VOLT, &mv);
#ifdef BUG_ZERO_ON_ERROR
        ok = true;
#endif
        if (ok) printf("alarm at %u mV\n", mv);
        lc_write(STATUS, 0);
        delay_ms(60000);
    }
}
