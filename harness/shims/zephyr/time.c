/* Uptime and sleeps, counted in kernel ticks. */
#include "shim.h"

#define TICKS_PER_S ((uint64_t)CONFIG_SYS_CLOCK_TICKS_PER_SEC)

/* Whole seconds are split off, since microseconds times ticks would overflow within 18 years. */
int64_t k_uptime_ticks(void) {
    const uint64_t now_us = gr_now_us();
    return (int64_t)(now_us / USEC_PER_SEC * TICKS_PER_S + now_us % USEC_PER_SEC * TICKS_PER_S / USEC_PER_SEC);
}

uint64_t gr_zephyr_deadline_us(k_timeout_t timeout) {
    if (timeout.ticks == K_TICKS_FOREVER) return GR_FOREVER;
    if (timeout.ticks <= 0) return 0;
    /* The tick that is under way does not count, so that no wait is too short. */
    const uint64_t tick = (uint64_t)(k_uptime_ticks() + timeout.ticks + 1);
    return tick / TICKS_PER_S * USEC_PER_SEC + DIV_ROUND_UP(tick % TICKS_PER_S * USEC_PER_SEC, TICKS_PER_S);
}

int64_t k_uptime_get(void) { return k_uptime_ticks() * 1000 / CONFIG_SYS_CLOCK_TICKS_PER_SEC; }

uint32_t k_uptime_get_32(void) { return (uint32_t)k_uptime_get(); }

int64_t k_uptime_delta(int64_t *reference_ms) {
    const int64_t before_ms = *reference_ms;
    *reference_ms = k_uptime_get();
    return *reference_ms - before_ms;
}

int32_t k_sleep(k_timeout_t timeout) {
    static const unsigned never = 0;
    __ASSERT(!k_is_in_isr(), "an interrupt handler cannot sleep");
    gr_zephyr_wait(&never, gr_zephyr_deadline_us(timeout));
    return 0;
}

int32_t k_msleep(int32_t ms) { return k_sleep(K_MSEC(ms)); }

int32_t k_usleep(int32_t us) { return k_sleep(K_USEC(us)); }

void k_yield(void) { k_sleep(K_NO_WAIT); }

void k_busy_wait(uint32_t us) { gr_delay_us(us); }
