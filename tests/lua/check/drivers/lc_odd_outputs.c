/* Gives out the voltage in an awkward way, which a macro chooses. */
#include "lc.h"

#if defined UNION
volatile union {
    uint16_t word;
    uint8_t bytes[2];
} battery;
#elif defined BUG_PRINTS_OTHER
volatile uint16_t cell_mv, shown_mv;
#endif

static void give_out(unsigned count, uint16_t mv) {
    (void)count;
#if defined UNION
    battery.word = mv;
#elif defined BUG_PRINTS_OTHER
    cell_mv = mv;
    printf("voltage=%u mV\n", shown_mv);
#elif defined WIDE
    for (int column = 0; column < 250; column++) printf("0,");
    printf("%u\n", mv);
#elif defined HEX_COUNT
    printf("seq=%x mv=%u\n", count, mv);
#else
    printf("id=%c%c%c mv=%u\n", 'g' + count % 20, 'g' + count / 20 % 20, 'g' + count / 400 % 20, mv);
#endif
}

int main(void) {
    delay_ms(100);
    for (unsigned count = 0;; count++, delay_ms(1000)) {
        uint16_t mv;
        if (lc_ready() && lc_read(VOLT, &mv)) give_out(count, mv);
    }
}
