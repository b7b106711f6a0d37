/* Stores CC Gain with its bytes reversed, which makes it about 1e31. */
#include "bq_terse.h"

int main(void) {
    store(0x4000, (uint8_t[]){0xE7, 0x4C, 0x43, 0x7C}, 4);
    for (;; gr_delay_us(1000000)) {
        int mv = word(0x08);
        if (mv >= 0) printf("mv=%d\n", mv);
    }
}
