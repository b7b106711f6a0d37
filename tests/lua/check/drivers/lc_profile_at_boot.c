/* For an LC709203F. It writes the profile at each boot, which restarts RSOC, and then polls every PERIOD_MS. */
#include "lc_terse.h"

#ifndef PERIOD_MS
#define PERIOD_MS 200
#endif

int main(void) {
    put(0x15, 1), put(0x0B, 0x19), put(0x12, 1);
    for (;;) {
        gr_delay_us(PERIOD_MS * 1000);
        int mv = get(0x09);
        if (mv >= 0) printf("%d mV\n", mv);
    }
}
