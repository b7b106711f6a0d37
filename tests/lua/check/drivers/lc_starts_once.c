/* For an LC709204F. It never wakes a gauge that a reset has put to sleep. Without RETRY it also tries its set-up only
 * once. */
#include "lc_terse.h"

static int start(void) { return put(0x0B, 0x2D2D) || put(0x12, 0) || put(0x15, 1) || put(0x19, 0); }

int main(void) {
#ifdef RETRY
    while (start()) gr_delay_us(100000);
#else
    start();
#endif
    for (;;) {
        gr_delay_us(1000000);
        int mv = get(0x15) == 1 ? get(0x09) : -1;
        if (mv >= 0) printf("%d mV\n", mv);
    }
}
