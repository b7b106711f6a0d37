/* GE is tied high. Pin 4 is a lamp, which is lit during each reading. */
#include "bq.h"

int main(void) {
    for (;; delay_ms(10000)) {
        uint32_t status, mv = 0;
        gr_pin_write(4, true);
        bool ok = bq_read(CONTROL, 2, &status) && (status & INITCOMP);
        if (ok && !(status & GA)) bq_command(GAUGE_START);
        ok = ok && (status & GA) && bq_read(VOLT, 2, &mv);
        gr_pin_write(4, false);
#ifdef BUG_ZERO_ON_ERROR
        ok = true;
#endif
        if (ok) printf("voltage_mv=%u\n", mv);
    }
}
