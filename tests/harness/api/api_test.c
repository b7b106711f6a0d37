/* <gaugerig/test.h>. The reply with its CRC is the example in the LC709205F's datasheet, Figure 7. */
#include <gaugerig/test.h>
#include <math.h>
#include <setjmp.h>
#include <stdio.h>
#include <string.h>

#include "unit.h"

#define ADDRESS 0x0B

static const uint8_t read_voltage = 0x09;
static char failure[4096];
static jmp_buf escape;
static gr_test_rig *rig;
static gr_test_cell *cell;
static gr_test_chip *gauge;

static void keep_failure(const char *message) { snprintf(failure, sizeof failure, "%s", message); }

static void leave_at_failure(const char *message) {
    keep_failure(message);
    longjmp(escape, 1);
}

static void expect_failure(const char *fragment) {
    ck_assert_msg(strstr(failure, fragment), "expected \"%s\" in \"%s\"", fragment, failure);
    failure[0] = '\0';
}

#define REFUSED(call, fragment) ((void)(call), expect_failure(fragment))

static void begin(gr_test_on_failure on_failure, const char *settings) {
    failure[0] = '\0';
    rig = gr_test_begin(on_failure, "%s", settings);
    cell = gr_test_add_cell(rig, "capacity_mah=1000, soc_pct=%d", 60);
    gauge = gr_test_add_chip(rig, "lc709205f", cell, NULL);
    gr_test_run(rig, "100ms");
}

static void end_well(void) {
    gr_test_end(rig);
    ck_assert_str_eq(failure, "");
}

static int read_with_crc(uint8_t reply[3]) { return gr_i2c_transfer(ADDRESS, &read_voltage, 1, reply, 3); }

/* These tests leave the gauge as it wakes up. */
static void allow_unstarted_gauge(void) { gr_test_allow_violation(rig, "lc709205f.not_initialised"); }

TEST(a_test_reaches_the_chip_through_the_port) {
    FILE *own_stderr = stderr;
    failure[0] = '\0';
    rig = gr_test_begin(keep_failure, NULL);
    cell = gr_test_add_cell(rig, NULL);
    gr_test_force_cell(cell, "voltage_mv=%d", 0x0EC2);
    gauge = gr_test_add_chip(rig, "lc709205f", cell, "init_time=200ms");
    allow_unstarted_gauge();

    uint8_t reply[3];
    gr_delay_us(150000);
    ck_assert_int_eq(read_with_crc(reply), GR_I2C_NACK_ADDRESS);
    gr_test_run(rig, "0.1s");
    ck_assert_int_eq(read_with_crc(reply), GR_I2C_OK);
    ck_assert_mem_eq(reply, ((uint8_t[]){0xC2, 0x0E, 0x86}), 3);
    ck_assert_int_eq(gr_test_peek(gauge, "cell_voltage"), 0x0EC2);
    ck_assert_double_eq_tol((double)gr_now_us(), 250000, 1000);
    ck_assert_ptr_eq(stderr, own_stderr);
    end_well();
    ck_assert_int_eq(read_with_crc(reply), GR_I2C_BUS_STUCK);
}
END_TEST

TEST(a_load_drains_the_cell_as_time_passes) {
    begin(keep_failure, "");
    gr_test_set_cell(cell, "load_ma=200 temp_c=%g", 30.5);
    gr_test_run(rig, "30min");
    ck_assert_double_eq_tol(gr_test_cell_state(cell, "soc_pct"), 50, 0.1);
    ck_assert_double_eq(gr_test_cell_state(cell, "temp_c"), 30.5);
    end_well();
}
END_TEST

TEST(a_broken_rule_can_be_read_and_fails_the_test) {
    begin(keep_failure, "");
    allow_unstarted_gauge();
    uint8_t reply[2];
    for (int i = 0; i < 150; i++) gr_i2c_transfer(ADDRESS, &read_voltage, 1, reply, sizeof reply);
    ck_assert_uint_eq(gr_test_violation_count(rig, "lc709205f.crc_not_read"), 150);
    ck_assert_uint_eq(gr_test_violation_count(rig, "lc709204f.crc_not_read"), 0);
    ck_assert_uint_ge(gr_test_violation_count(rig, NULL), 150);
    bool is_listed = false;
    for (size_t i = 0; gr_test_violation(rig, i); i++)
        is_listed |= strstr(gr_test_violation(rig, i), "lc709205f.crc_not_read at 0.1") != NULL;
    ck_assert(is_listed);

    gr_test_end(rig);
    ck_assert_ptr_null(strstr(failure, "not_initialised at"));
    ck_assert_ptr_nonnull(strstr(failure, "read  lc709205f.cell_voltage"));
    expect_failure("was read without its CRC");
}
END_TEST

TEST(faults_strike_as_they_are_aimed) {
    begin(keep_failure, "");
    allow_unstarted_gauge();
    uint8_t good[3], reply[3];
    gr_test_fault *fault = gr_test_inject(gauge, "kind=flip_bit register=cell_voltage direction=read nth=2 bit=3");
    read_with_crc(good);
    read_with_crc(reply);
    ck_assert_uint_eq(good[0] ^ reply[0], 1 << 3);
    read_with_crc(reply);
    ck_assert_mem_eq(good, reply, 3);
    ck_assert_uint_eq(gr_test_fired_count(fault), 1);

    fault = gr_test_inject(gauge, "kind=nack_address duration=1s");
    for (int i = 0; i < 3; i++) ck_assert_int_eq(read_with_crc(reply), GR_I2C_NACK_ADDRESS);
    gr_test_run(rig, "1s");
    ck_assert_int_eq(read_with_crc(reply), GR_I2C_OK);
    ck_assert_uint_eq(gr_test_fired_count(fault), 3);

    fault = gr_test_inject(gauge, "kind=stuck_scl");
    ck_assert_int_eq(read_with_crc(reply), GR_I2C_BUS_STUCK);
    gr_test_clear_fault(fault);
    ck_assert_int_eq(read_with_crc(reply), GR_I2C_OK);
    end_well();
}
END_TEST

TEST(a_fault_that_never_fired_fails_the_test) {
    begin(keep_failure, "");
    gr_test_inject(gauge, "kind=bad_crc");
    REFUSED(gr_test_end(rig), "the fault \"kind=bad_crc\" never fired");
}
END_TEST

static unsigned edge_count;

static void count_edge(unsigned pin) { edge_count += pin == 5; }

TEST(pins_drive_a_chip_and_interrupt_the_test) {
    begin(keep_failure, "");
    gr_test_chip *primary = gr_test_add_chip(rig, "bq35100", gr_test_add_cell(rig, "chemistry=li-socl2"), NULL);
    gr_test_wire(primary, "GE", 4);
    ck_assert_int_eq(gr_i2c_transfer(0x55, NULL, 0, NULL, 0), GR_I2C_NACK_ADDRESS);
    gr_pin_write(4, true);
    gr_test_run(rig, "1s");
    ck_assert_int_eq(gr_i2c_transfer(0x55, NULL, 0, NULL, 0), GR_I2C_OK);

    gr_test_chip *charger = gr_test_add_chip(rig, "charger", cell, NULL);
    gr_test_wire(charger, "STAT", 5);
    gr_pin_set_interrupt(5, GR_EDGE_FALLING, count_edge);
    ck_assert(!gr_sleep_us(1000000));
    gr_test_set_chip(charger, "port=dcp");
    ck_assert(gr_sleep_us(10000000));
    ck_assert_uint_eq(edge_count, 1);
    end_well();
}
END_TEST

TEST(a_reset_silences_the_chip_while_it_starts) {
    begin(keep_failure, "");
    ck_assert_int_eq(gr_i2c_transfer(ADDRESS, NULL, 0, NULL, 0), GR_I2C_OK);
    gr_test_reset_chip(gauge);
    ck_assert_int_eq(gr_i2c_transfer(ADDRESS, NULL, 0, NULL, 0), GR_I2C_NACK_ADDRESS);
    end_well();
}
END_TEST

TEST(bad_settings_are_refused_and_change_nothing) {
    begin(keep_failure, "");
    REFUSED(gr_test_set_cell(cell, "load_ma=5 temp_c=%g", NAN), "gr_test_set_cell: temp_c must be a number from -60");
    REFUSED(gr_test_set_cell(cell, "load_ma=inf"), "not inf");
    REFUSED(gr_test_set_cell(cell, "load_ma=5mA"), "not 5mA");
    REFUSED(gr_test_set_cell(cell, "load_ma = 5"), "name=value");
    REFUSED(gr_test_set_cell(cell, "load_ma=5 load_ma=6"), "given twice");
    REFUSED(gr_test_set_cell(cell, "load_mA=5"), "unknown setting \"load_mA\"; use one of: capacity_mah");
    REFUSED(gr_test_set_cell(cell, "capacity_mah=5"), "only when the part is added");
    REFUSED(gr_test_set_cell(cell, "thermistor=off"), "connected, open, shorted");
    REFUSED(gr_test_set_cell(cell, "pulse_ma=5"), "needs a pulse_width");
    REFUSED(gr_test_set_cell(cell, "%2000s", "load_ma=5"), "longer than the limit");
    ck_assert_double_eq_tol(gr_test_cell_state(cell, "current_ma"), 0, 0.1);

    REFUSED(gr_test_force_cell(cell, "voltage_mv=-1"), "from 0 to 30000");
    REFUSED(gr_test_add_cell(rig, "series=1.5"), "whole number");
    REFUSED(gr_test_add_cell(rig, "protection=1"), "false, true");
    REFUSED(gr_test_add_cell(rig, "chemistry=lion"), "li-ion");
    REFUSED(gr_test_set_chip(gauge, "stretch=1min"), "stretch must be from 0s to 10s");
    REFUSED(gr_test_run(rig, "10"), "a number and a unit");
    REFUSED(gr_test_run(rig, "-1s"), "a number and a unit");
    REFUSED(gr_test_run(rig, "nans"), "a number and a unit");
    REFUSED(gr_test_run(rig, NULL), "not NULL");
    REFUSED(gr_test_run(rig, "10sec"), "unknown time unit");
    REFUSED(gr_test_run(rig, "1e30s"), "limit of 200y");
    REFUSED(gr_test_run(rig, "31d"), "time_limit");
    end_well();
    REFUSED(gr_test_begin(keep_failure, "seed=-1"), "seed must be a whole number");
}
END_TEST

TEST(bad_names_and_handles_are_refused) {
    begin(keep_failure, "");
    REFUSED(gr_test_add_chip(rig, "lc70925f", cell, NULL), "unknown chip \"lc70925f\"; use one of: lc709205f");
    REFUSED(gr_test_add_chip(rig, NULL, cell, NULL), "no chip was given");
    REFUSED(gr_test_add_chip(rig, "bq35100", NULL, NULL), "needs a cell");
    REFUSED(gr_test_add_chip(rig, "lc709205f", cell, NULL), "already taken");
    REFUSED(gr_test_peek(gauge, "voltage"), "cell_voltage");
    REFUSED(gr_test_peek(gr_test_add_chip(rig, "load_switch", cell, NULL), "voltage"), "there are none");
    REFUSED(gr_test_cell_state(cell, "volts"), "voltage_mv");
    REFUSED(gr_test_wire(gauge, "ALARM", 0), "ALARMB");
    REFUSED(gr_test_wire(gauge, "ALARMB", 256), "from 0 to 255");
    gr_test_wire(gauge, "ALARMB", 0);
    REFUSED(gr_test_wire(gauge, "ALARMB", 0), "already wired");
    REFUSED(gr_test_inject(gauge, NULL), "no fault kind was given");
    REFUSED(gr_test_inject(gauge, "kind=bad_crc register=volts"), "unknown register");
    REFUSED(gr_test_inject(gauge, "kind=bad_crc bit=1"), "only flip_bit");
    REFUSED(gr_test_inject(gauge, "kind=bad_crc byte=1"), "finds the CRC itself");
    REFUSED(gr_test_inject(gauge, "kind=stretch rate=nan"), "rate must be");
    REFUSED(gr_test_inject(gauge, "kind=stretch nth=9007199254740993"), "from 1 to 9007199254740991");
    REFUSED(gr_test_inject(gauge, "kind=controller_reset"), "cannot be rebooted");
    REFUSED(gr_test_violation_count(rig, "crc_not_read"), "CHIP.RULE");
    REFUSED(gr_test_allow_violation(rig, "lc709205f.crc_unread"), "lc709205f.crc_not_read");
    REFUSED(gr_test_allow_violation(rig, NULL), "not NULL");
    REFUSED(gr_test_set_cell(NULL, NULL), "the cell is NULL");
    REFUSED(gr_test_reset_chip((gr_test_chip *)cell), "not one of an open rig");
    end_well();
    REFUSED(gr_test_cell_state(cell, "temp_c"), "not one of an open rig");
    REFUSED(gr_test_end(rig), "no longer open");
}
END_TEST

static void use_8_bit_address(void) { gr_i2c_transfer(0xAA, NULL, 0, NULL, 0); }

static void sleep_for_ever(void) { gr_sleep_us(GR_FOREVER); }

static void wait_on_held_clock(void) {
    gr_test_inject(gauge, "kind=stuck_scl");
    gr_i2c_set_timeout_us(0);
    gr_i2c_transfer(ADDRESS, NULL, 0, NULL, 0);
}

static const struct {
    void (*driver)(void);
    const char *message;
} dead_ends[] = {
    {use_8_bit_address, "7-bit address"},
    {sleep_for_ever, "still running at the rig's time_limit (at 60.000 s)"},
    {wait_on_held_clock, "is hung"},
    {gr_system_reset, "cannot be rebooted"},
};

SEEDED_TEST(a_driver_that_cannot_go_on_fails_the_test, 4) {
    begin(leave_at_failure, "time_limit=1min");
    if (!setjmp(escape)) dead_ends[_i].driver();
    expect_failure(dead_ends[_i].message);
    if (!setjmp(escape)) gr_test_run(rig, "1s");
    expect_failure("can only be ended");

    begin(keep_failure, "");
    ck_assert_int_eq(gr_i2c_transfer(ADDRESS, NULL, 0, NULL, 0), GR_I2C_OK);
    end_well();
}
END_TEST
