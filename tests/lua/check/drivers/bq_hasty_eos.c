/* For a gauge that the factory set to EOS mode. It reads the impedance and drops GE before the gauge is done. */
#include "bq_terse.h"

int main(void) {
    for (;; gr_delay_us(20000000)) {
        gr_pin_write(0, 1);
        gr_delay_us(300000);
        subcommand(0x0011);
        gr_delay_us(300000);
        subcommand(0x0012);
        gr_delay_us(500000); /* EOS mode needs 15 s */
        int z = word(0x22);
        if (z >= 0) printf("z=%d\n", z);
        gr_pin_write(0, 0);
    }
}
