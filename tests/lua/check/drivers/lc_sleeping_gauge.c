/* For an LC709203F, which it puts to sleep between readings. */
#include "lc_terse.h"

int main(void) {
    put(0x0B, 0x19), put(0x12, 1);
    for (;;) {
        put(0x15, 1), put(0x15, 1); /* the first only wakes it */
        gr_delay_us(100000);
        int mv = get(0x09);
        if (mv >= 0) printf("%d mV\n", mv);
        put(0x15, 2);
        gr_delay_us(15000000);
    }
}
