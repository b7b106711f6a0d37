/* A 10 ms superloop with a heartbeat LED and an uptime line each second; the gauge is polled every POLL_MS. */
#include "lc.h"
#ifndef POLL_MS
#define POLL_MS 5000
#endif

int main(void) {
    uint32_t last_poll = 0, last_beat = 0;
    bool led = false, dead = false;
    for (;; delay_ms(10)) {
        uint32_t now = now_ms();
        if (now - last_beat >= 1000) {
            last_beat = now;
            led = !led;
            gr_pin_write(5, led);
            printf("alive %u\n", (unsigned)(now / 1000));
        }
#if defined BUG_WRAP_32
        if (now < (uint64_t)last_poll + POLL_MS) continue; /* never again after 49.7 days */
#elif defined BUG_WRAP_16
        if ((uint16_t)now - (uint16_t)last_poll < POLL_MS) continue; /* promoted to int: never again after 65 s */
#elif defined BUG_WRAP_US
        if ((uint32_t)gr_now_us() / 1000 < last_poll + POLL_MS) continue; /* never again after 71 minutes */
#else
        if (now - last_poll < POLL_MS) continue;
#endif
        last_poll = now;
        uint16_t mv;
        if (dead) continue;
        if (lc_ready() && lc_read(VOLT, &mv)) printf("battery %u mV\n", mv);
#ifdef BUG_GIVES_UP
        else dead = true;
#endif
    }
}
