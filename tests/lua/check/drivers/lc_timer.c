/* Wakes every TICK_US, and polls the gauge when its clock says that 5 s have passed. */
#include "lc.h"
#ifndef TICK_US
#define TICK_US 1000000
#endif

enum { POLL_MS = 5000 };

static bool is_due(void) {
#if defined BUG_WRAP_16
    static uint16_t last_ms;
    const uint16_t now = (uint16_t)now_ms();
    if (now - last_ms < POLL_MS) return false; /* both are promoted to int */
    last_ms = now;
#elif defined BUG_WRAP_US
    static uint32_t last_ms;
    const uint32_t now = (uint32_t)gr_now_us() / 1000;
    if (now < (uint64_t)last_ms + POLL_MS) return false;
    last_ms = now;
#elif defined BUG_WRAP_31
    static int64_t last_ms = INT32_MIN;
    const int32_t now = (int32_t)now_ms();
    if (now < last_ms + POLL_MS) return false;
    last_ms = now;
#elif defined BUG_WRAP_32
    static uint32_t last_ms;
    const uint32_t now = now_ms();
    if (now < (uint64_t)last_ms + POLL_MS) return false;
    last_ms = now;
#elif defined COUNTS_TICKS
    /* It goes by its own count of seconds, and waits while that disagrees with the clock. */
    static uint64_t count_s;
    count_s++;
    if (count_s % 5 != 0 || gr_now_us() / 1000000 > 2 * count_s) return false;
#else
    static uint32_t last_ms;
    const uint32_t now = now_ms();
    if (now - last_ms < POLL_MS) return false;
    last_ms = now;
#endif
    return true;
}

int main(void) {
    for (delay_ms(100);; gr_delay_us(TICK_US)) {
        uint16_t mv;
        if (is_due() && lc_ready() && lc_read(VOLT, &mv)) printf("voltage_mv=%u\n", mv);
    }
}
