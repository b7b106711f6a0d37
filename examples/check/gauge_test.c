/* cc gauge_test.c gauge.c $(pkg-config --cflags --libs gaugerig check) -o gauge_test && ./gauge_test */
#include <check.h>
#include <gaugerig/test.h>
#include <stdlib.h>

#include "gauge.h"

static gr_test_rig *rig;
static gr_test_cell *cell;
static gr_test_chip *gauge;

static void fail_test(const char *message) { ck_abort_msg("%s", message); }

static void set_up(void) {
    rig = gr_test_begin(fail_test, NULL);
    cell = gr_test_add_cell(rig, "chemistry=li-ion capacity_mah=1000 soc_pct=60");
    gauge = gr_test_add_chip(rig, "lc709205f", cell, NULL);
    ck_assert(gauge_start(3300));
}

/* This fails a test in which the driver broke a datasheet rule, or a fault never fired. */
static void tear_down(void) { gr_test_end(rig); }

START_TEST(follows_a_discharge) {
    gr_test_set_cell(cell, "load_ma=%d", 200);
    gr_test_run(rig, "1h");

    uint16_t voltage_mv = 0;
    ck_assert(gauge_read_voltage(&voltage_mv));
    ck_assert_double_eq_tol(voltage_mv, gr_test_cell_state(cell, "voltage_mv"), 5);
}
END_TEST

START_TEST(reads_again_after_a_flipped_bit) {
    gr_test_inject(gauge, "kind=flip_bit register=cell_voltage bit=7");

    uint16_t voltage_mv = 0;
    ck_assert(gauge_read_voltage(&voltage_mv));
    ck_assert_int_eq(voltage_mv, gr_test_peek(gauge, "cell_voltage"));
}
END_TEST

START_TEST(gives_up_on_a_silent_gauge) {
    gr_test_fault *silence = gr_test_inject(gauge, "kind=nack_address times=forever");

    uint16_t voltage_mv = 0;
    ck_assert(!gauge_read_voltage(&voltage_mv));
    ck_assert_uint_eq(gr_test_fired_count(silence), 3);
}
END_TEST

START_TEST(arms_the_low_voltage_alarm) {
    gr_test_wire(gauge, "ALARMB", 0);
    ck_assert(gr_pin_read(0));

    gr_test_force_cell(cell, "voltage_mv=3200");
    gr_test_run(rig, "10s");
    ck_assert(!gr_pin_read(0));
}
END_TEST

int main(void) {
    TCase *tests = tcase_create("driver");
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, follows_a_discharge);
    tcase_add_test(tests, reads_again_after_a_flipped_bit);
    tcase_add_test(tests, gives_up_on_a_silent_gauge);
    tcase_add_test(tests, arms_the_low_voltage_alarm);

    Suite *suite = suite_create("gauge");
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_NORMAL);
    const int failed_count = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed_count ? EXIT_FAILURE : EXIT_SUCCESS;
}
