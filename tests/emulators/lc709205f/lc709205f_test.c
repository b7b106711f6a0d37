/* Properties. The datasheet's own cases are scenarios, in scripts/lc709205f/chip. */
#include "lc709205f/lc709205f.h"

#include <stdlib.h>

#include "bus/access.h"
#include "lc709205f/gauge.h"
#include "unit.h"

static uint8_t crc_by_long_division(const uint8_t *bytes, size_t count) {
    uint64_t dividend = 0;
    for (size_t i = 0; i < count; i++) dividend = (dividend | bytes[i]) << 8;
    for (int bit = 63; bit >= 8; bit--) {
        if (dividend >> bit & 1) dividend ^= UINT64_C(0x107) << (bit - 8);
    }
    return (uint8_t)dividend;
}

TEST(the_crc_is_the_remainder_of_long_division) {
    gr_random random = {1};
    for (int i = 0; i < 20000; i++) {
        const uint8_t code = (uint8_t)unit_below(&random, 256);
        const uint8_t low = (uint8_t)unit_below(&random, 256);
        const uint8_t high = (uint8_t)unit_below(&random, 256);
        ck_assert_uint_eq(gr_lc_write_crc(code, low, high),
                          crc_by_long_division((uint8_t[]){0x16, code, low, high}, 4));
        ck_assert_uint_eq(gr_lc_read_crc(code, low, high),
                          crc_by_long_division((uint8_t[]){0x16, code, 0x17, low, high}, 5));
    }
}
END_TEST

static unit_bench running_gauge(void) {
    const unit_bench bench = unit_bench_new(1, &gr_lc709205f, SETTINGS({"soc_pct", 70}));
    static const uint16_t writes[][2] = {{0x0B, 0x2D2D}, {0x16, 1}, {0x14, 3800}, {0x15, 1}, {0x19, 0}};
    for (size_t i = 0; i < GR_COUNT(writes); i++)
        ck_assert_ptr_null(gr_access_write(&bench.rig->controller, bench.device, (uint8_t)writes[i][0], writes[i][1]));
    return bench;
}

static void change_cell(const unit_bench *bench, gr_random random) {
    static const double loads_ma[] = {0, 0, 0.3, 3, 150, -150};
    gr_text error = {0};
    const double load_ma = loads_ma[unit_below(&random, GR_COUNT(loads_ma))];
    ck_assert(
        gr_rig_set_cell(bench->cell, SETTINGS({"load_ma", load_ma}, {"temp_c", unit_below(&random, 40)}), &error));
}

static const uint16_t *registers_of(const unit_bench *bench) { return lc_gauge_of(bench->device->chip)->ram.value; }

SEEDED_TEST(registers_do_not_depend_on_how_time_is_sliced_or_on_reads, 10) {
    gr_random random = {(uint64_t)_i};
    const unit_bench whole = running_gauge();
    const unit_bench sliced = running_gauge();
    for (int round = 0; round < 8; round++) {
        const gr_random change = gr_random_split(&random);
        change_cell(&whole, change);
        change_cell(&sliced, change);
        for (int i = 0; i < 300; i++) {
            int64_t value = 0;
            gr_scheduler_sleep(&sliced.rig->scheduler, unit_below(&random, 9000000) * GR_US);
            ck_assert_ptr_null(gr_access_read(&sliced.rig->controller, sliced.device, LC_RSOC, &value));
        }
        gr_scheduler_sleep(&whole.rig->scheduler, sliced.rig->clock.now_ns - whole.rig->clock.now_ns);
        ck_assert_mem_eq(registers_of(&whole), registers_of(&sliced), LC_CODE_COUNT * sizeof(uint16_t));
    }
    gr_rig_free(whole.rig);
    gr_rig_free(sliced.rig);
}
END_TEST

SEEDED_TEST(coasting_gives_what_taking_every_sample_gives, 10) {
    gr_random random = {(uint64_t)_i};
    const unit_bench coasting = running_gauge();
    const unit_bench sampling = running_gauge();
    gr_text error = {0};
    /* Any noise forbids coasting. This much never shows. */
    ck_assert(gr_rig_set_chip(sampling.device, SETTINGS({"noise_uv", 1e-9}), &error));

    for (int round = 0; round < 8; round++) {
        const gr_random change = gr_random_split(&random);
        change_cell(&coasting, change);
        change_cell(&sampling, change);
        const bool idle = gr_abs(gr_cell_current_ma(coasting.cell)) < 1;
        for (int i = 0; i < 100; i++) {
            const gr_ns step_ns = unit_below(&random, idle ? 900000 : 15000) * GR_MS;
            gr_scheduler_sleep(&coasting.rig->scheduler, step_ns);
            gr_scheduler_sleep(&sampling.rig->scheduler, step_ns);
            const uint16_t *a = registers_of(&coasting);
            const uint16_t *b = registers_of(&sampling);
            ck_assert_uint_eq(a[LC_CELL_VOLTAGE], b[LC_CELL_VOLTAGE]);
            ck_assert_uint_eq(a[LC_CELL_TEMPERATURE], b[LC_CELL_TEMPERATURE]);
            ck_assert_uint_eq(a[LC_BATTERY_STATUS], b[LC_BATTERY_STATUS]);
            ck_assert_int_le(abs(a[LC_ITE] - b[LC_ITE]), 1);
        }
    }
    gr_rig_free(coasting.rig);
    gr_rig_free(sampling.rig);
}
END_TEST

TEST(a_year_of_standby_takes_few_samples) {
    const unit_bench bench = running_gauge();
    const unsigned minutes = 365 * 24 * 60;
    unsigned event_count = 0;
    while (gr_clock_step(&bench.rig->clock, 365 * GR_DAY)) event_count++;
    ck_assert_uint_lt(event_count, minutes + minutes / 4); /* the minute counter, and little else */
    gr_rig_free(bench.rig);
}
END_TEST
