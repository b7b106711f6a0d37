/* Switches the gauge on for one reading a minute. ALERT, on pin 6, shortens the wait for it to start. */
#define GE 3
#include "bq.h"

enum { ALERT = 6, SEALED = 0x6000, CAPACITY_ADDRESS = 0x41FE };

static bool await_start(void) {
#if defined BUG_FIXED_WAIT
    delay_ms(400);
    return bq_await(INITCOMP, 1);
#elif defined BUG_NEEDS_ALERT
    for (int tries = 30; gr_pin_read(ALERT); tries--, delay_ms(100))
        if (tries == 0) return false;
#else
    for (int tries = 30; tries > 0 && gr_pin_read(ALERT); tries--) delay_ms(100);
#endif
    return bq_await(INITCOMP, 3);
}

#ifdef STORES_CAPACITY
static bool holds_capacity(void) {
    static const uint8_t select[] = {0x3E, CAPACITY_ADDRESS & 0xFF, CAPACITY_ADDRESS >> 8};
    uint32_t block;
    return bq_transfer(select, 3, NULL, 0) && bq_read(0x3E, 4, &block) && block == 0x600941FEU;
}

/* 2400 mAh, which is 0x0960. */
static bool store_capacity(void) {
    if (holds_capacity()) return true;
#ifndef BUG_NEVER_UNSEALS
    uint32_t status;
    if (!bq_read(CONTROL, 2, &status)) return false;
    if ((status & SEALED) == SEALED && !(bq_command(0x0414) && bq_command(0x3672))) return false;
#endif
    if (bq_transfer((uint8_t[]){0x3E, 0xFE, 0x41, 0x09, 0x60}, 5, NULL, 0))
        bq_transfer((uint8_t[]){0x60, 0x57, 6}, 3, NULL, 0);
    delay_ms(1000);
    return holds_capacity();
}
#endif

int main(void) {
    for (;; delay_ms(60000)) {
        uint32_t mv;
        gr_pin_write(GE, true);
        delay_ms(10);
        bool ok = await_start();
#ifdef STORES_CAPACITY
        ok = ok && store_capacity();
#endif
        if (ok && bq_read(VOLT, 2, &mv)) {
            printf("voltage_mv=%u\n", mv);
        } else {
            puts("gauge error");
#ifdef BUG_LEAVES_ON
            continue;
#endif
        }
        gr_pin_write(GE, false);
    }
}
