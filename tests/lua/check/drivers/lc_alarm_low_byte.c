/* For an LC709203F. The voltage alarm loses its high byte, so 3400 mV becomes 72 mV. */
#include "lc_terse.h"

int main(void) {
    for (;;) {
        set(0x15, 1), set(0x0B, 0x19), set(0x12, 1), set(0x14, 3400 & 255), set(0x16, 1);
        int pct = get(0x0D), dk = get(0x08);
        if (pct >= 0 && dk >= 0) printf("%d percent, %d C\n", pct, (dk - 2732) / 10);
        gr_delay_us(1000000);
    }
}
