/* Probes six registers at boot, and halts in an empty loop if one cannot be read. */
#include "bq_terse.h"

int main(void) {
    static const uint8_t probes[] = {0x00, 0x06, 0x08, 0x0C, 0x28, 0x3C};
    for (unsigned i = 0; i < sizeof probes; i++) {
        if (word(probes[i]) < 0)
            for (;;) {}
    }
    for (;; gr_delay_us(1000000)) {
        int mv = word(0x08);
        if (mv >= 0) printf("mv=%d\n", mv);
    }
}
