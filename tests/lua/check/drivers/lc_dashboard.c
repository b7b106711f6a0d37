/* A supply with a bar of lamps, a packet and figures for a host to read. It watches the clock between polls. */
#include "lc.h"
#ifndef POLL_MS
#define POLL_MS 2000
#endif

enum { TIME_TO_EMPTY = 0x03, NO_ESTIMATE = 0xFFFF };

volatile uint16_t cell_dk;
volatile bool figures_valid;

static void show(uint16_t mv, uint16_t pct, uint16_t minutes) {
    for (unsigned lamp = 0; lamp < 4; lamp++) {
#ifdef BUG_BAR_NEVER_FALLS
        if (pct <= 10 + 20 * lamp) continue;
#endif
        gr_pin_write(4 + lamp, pct > 10 + 20 * lamp);
    }
#ifdef BUG_TWELVE_BITS
    mv &= 0xFFF;
#endif
    printf("send 0x%04X\n", mv);
#ifndef BUG_SHOWS_NO_ESTIMATE
    if (minutes == NO_ESTIMATE) return;
#endif
    printf("empty in %u min\n", minutes);
}

static void poll(void) {
    uint16_t mv, pct, dk, minutes;
    const bool ok = lc_ready() && lc_read(VOLT, &mv) && lc_read(RSOC, &pct) && lc_read(TEMP, &dk) &&
                    lc_read(TIME_TO_EMPTY, &minutes);
#ifndef BUG_VALID_STICKS
    figures_valid = ok;
#endif
    if (!ok) return;
    cell_dk = dk;
    figures_valid = true;
    show(mv, pct, minutes);
}

int main(void) {
#ifdef BUG_NARROW_STAMP
    uint16_t last_ms = 0;
#else
    uint32_t last_ms = 0;
#endif
    for (;;) {
        if (now_ms() - last_ms < POLL_MS) continue;
        last_ms = now_ms();
        poll();
    }
}
