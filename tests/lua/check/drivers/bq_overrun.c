/* Copies four bytes into an array of three, whose padding hides the overrun. */
#include "bq_terse.h"

int main(void) {
    for (;; gr_delay_us(1000000)) {
        static _Alignas(8) uint8_t small[3];
        uint8_t code = 0x02, whole[4];
        if (word(0x00) < 0 || gr_i2c_transfer(0x55, &code, 1, whole, 4)) continue;
        for (volatile int i = 0; i < 4; i++) small[i] = whole[i];
        printf("low=%d\n", small[0]);
    }
}
