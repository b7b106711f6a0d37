/* Reads the voltage twice, and halts if the replies differ in one bit. It never sends GAUGE_START. */
#include "bq_terse.h"

int main(void) {
    for (;; gr_delay_us(1000000)) {
        const int first = word(0x08), second = word(0x08);
        if (first < 0 || second < 0) continue;
        while (__builtin_popcount((unsigned)(first ^ second)) == 1) gr_delay_us(1000000);
        if (first == second) printf("mv=%d\n", first);
    }
}
