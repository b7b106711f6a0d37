#include "unit.h"

typedef struct {
    gr_timer timer;
    gr_ns fired_at_ns;
    unsigned fired_as;
} probe;

static unsigned fired_count;

static void record(void *context) {
    probe *p = context;
    p->fired_at_ns = p->timer.clock->now_ns;
    p->fired_as = ++fired_count;
}

SEEDED_TEST(timers_fire_on_time_and_in_the_order_started, 20) {
    gr_random random = {(uint64_t)_i};
    gr_clock clock = {0};
    probe probes[50] = {0};
    gr_ns delays_ns[GR_COUNT(probes)];
    for (size_t i = 0; i < GR_COUNT(probes); i++) {
        delays_ns[i] = unit_below(&random, 10);
        gr_timer_init(&probes[i].timer, &clock, record, &probes[i]);
        gr_timer_start(&probes[i].timer, delays_ns[i]);
    }
    gr_clock_advance(&clock, 9);
    for (size_t i = 0; i < GR_COUNT(probes); i++) {
        ck_assert_uint_eq(probes[i].fired_at_ns, delays_ns[i]);
        for (size_t later = i + 1; later < GR_COUNT(probes); later++) {
            ck_assert_int_eq(probes[i].fired_as < probes[later].fired_as, delays_ns[i] <= delays_ns[later]);
        }
    }
}
END_TEST

TEST(a_timer_can_be_stopped_restarted_or_set_for_never) {
    gr_clock clock = {.now_ns = 5};
    probe probes[3] = {0};
    for (size_t i = 0; i < GR_COUNT(probes); i++) {
        gr_timer_init(&probes[i].timer, &clock, record, &probes[i]);
        gr_timer_start(&probes[i].timer, 10);
    }
    gr_timer_stop(&probes[0].timer);
    gr_timer_start(&probes[1].timer, 30);
    gr_timer_start(&probes[2].timer, GR_NEVER - 1);
    gr_clock_advance(&clock, GR_DAY);
    ck_assert_uint_eq(probes[0].fired_as, 0);
    ck_assert_uint_eq(probes[1].fired_at_ns, 35);
    ck_assert_uint_eq(probes[2].fired_as, 0);
    ck_assert_uint_eq(clock.now_ns, GR_DAY + 5);
}
END_TEST
