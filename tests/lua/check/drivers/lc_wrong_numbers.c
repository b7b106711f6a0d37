/* For an LC709203F. It sets the 4.35 V profile and the APA of a 100 mAh cell, prints tenths of a percent as percent,
 * and does not look for an open thermistor. */
#include "lc_terse.h"

int main(void) {
    for (;;) {
        set(0x15, 1), set(0x0B, 0x08), set(0x12, 0), set(0x16, 1);
        int pct = get(0x0F), dk = get(0x08);
        if (pct >= 0 && dk >= 0) printf("%d percent, %d C\n", pct, (dk - 2732) / 10);
        gr_delay_us(1000000);
    }
}
