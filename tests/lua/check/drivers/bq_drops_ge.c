/* Switches the gauge on for each reading, and off again while it is still gauging. */
#include "bq_terse.h"

#ifndef GE
#define GE 5
#endif

int main(void) {
    for (;; gr_delay_us(1000000)) {
        gr_pin_write(GE, 1);
        gr_delay_us(300000);
        subcommand(0x0011);
        int mv = word(0x08);
        if (mv >= 0) printf("mv=%d\n", mv);
        gr_pin_write(GE, 0); /* with no GAUGE_STOP */
    }
}
