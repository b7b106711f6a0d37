/* For an LC709203F. It resets the MCU at any error, as vendors' check macros do. */
#include "lc_terse.h"

int main(void) {
    if (put(0x15, 1) || put(0x0B, 0x19) || put(0x12, 1)) gr_system_reset();
    for (;;) {
        gr_delay_us(5000000);
        int mv = get(0x09);
        if (mv < 0) gr_system_reset();
        printf("%d mV\n", mv);
    }
}
