/* Properties. TI's own cases are scenarios, in scripts/bq35100/chip. */
#include "bq35100/bq35100.h"

#include <stdlib.h>

#include "bq35100/gauge.h"
#include "bq35100/sha1.h"
#include "bus/access.h"
#include "unit.h"

TEST(sha1_matches_the_fips_180_example) {
    uint8_t digest[20];
    gr_sha1_short((const uint8_t *)"abc", 3, digest);
    ck_assert_mem_eq(digest, "\xA9\x99\x3E\x36\x47\x06\x81\x6A\xBA\x3E\x25\x71\x78\x50\xC2\x6C\x9C\xD0\xD8\x9D", 20);
}
END_TEST

static unit_bench powered_gauge(void) {
    const unit_bench bench = unit_bench_new(1, &gr_bq35100, SETTINGS({"soc_pct", 70}));
    gr_pin_drive(&bench.device->chip->pins[BQ_PIN_GE], true);
    gr_scheduler_sleep(&bench.rig->scheduler, GR_S);
    return bench;
}

static int64_t peek(const unit_bench *bench, uint8_t code) {
    const gr_chip *chip = bench->device->chip;
    const gr_register *row = gr_chip_register(chip, code);
    return gr_register_number(chip->type->registers, row, chip->type->peek(chip, row));
}

static void change(const unit_bench *bench, gr_random random) {
    static const uint16_t subcommands[] = {BQ_SUB_GAUGE_START, BQ_SUB_GAUGE_START, BQ_SUB_GAUGE_STOP,
                                           BQ_SUB_DEVICE_TYPE};
    gr_text error = {0};
    const double load_ma = unit_below(&random, 2) ? 0.2 : unit_below(&random, 20);
    gr_rig_set_cell(bench->cell, SETTINGS({"soc_pct", 70}, {"load_ma", load_ma}, {"temp_c", unit_below(&random, 70)}),
                    &error);
    ck_assert_ptr_null(gr_access_write(&bench->rig->controller, bench->device, BQ_CONTROL,
                                       subcommands[unit_below(&random, GR_COUNT(subcommands))]));
}

SEEDED_TEST(coasting_gives_what_sampling_each_second_gives, 10) {
    gr_random random = {(uint64_t)_i};
    const unit_bench coasting = powered_gauge();
    const unit_bench sampling = powered_gauge();
    gr_text error = {0};
    /* Any noise forbids coasting. This much never shows. */
    ck_assert(gr_rig_set_chip(sampling.device, SETTINGS({"noise_mv", 1e-12}), &error));

    for (int step = 0; step < 400; step++) {
        const gr_random choice = gr_random_split(&random);
        const gr_ns step_ns = unit_below(&random, step % 3 ? 3000 : 900000) * GR_MS;
        if (step % 10 == 0) {
            change(&coasting, choice);
            change(&sampling, choice);
        }
        gr_scheduler_sleep(&coasting.rig->scheduler, step_ns);
        gr_scheduler_sleep(&sampling.rig->scheduler, step_ns);
        static const uint8_t exact[] = {BQ_CONTROL, BQ_VOLTAGE, BQ_CURRENT, BQ_TEMPERATURE, BQ_BATTERY_ALERT};
        for (size_t i = 0; i < GR_COUNT(exact); i++)
            ck_assert_int_eq(peek(&coasting, exact[i]), peek(&sampling, exact[i]));
        ck_assert_int_le(llabs(peek(&coasting, BQ_ACCUMULATED_CAPACITY) - peek(&sampling, BQ_ACCUMULATED_CAPACITY)), 1);
    }
    gr_rig_free(coasting.rig);
    gr_rig_free(sampling.rig);
}
END_TEST

SEEDED_TEST(any_flash_contents_leave_the_gauge_answering, 40) {
    gr_random random = {(uint64_t)_i};
    const unit_bench bench = powered_gauge();
    gr_chip *chip = bench.device->chip;
    uint8_t *flash = gr_bq_flash.open(chip).bytes;
    for (size_t i = 0; i < BQ_DF_SIZE; i++)
        flash[i] = (uint8_t)(_i % 4 == 0 ? -(_i / 4 % 2) : (int)unit_below(&random, 256));
    flash[BQ_DF_OPERATION_CONFIG - BQ_DF_FIRST] = (uint8_t)(_i / 2 | (_i & 1) << 7);
    chip->type->reset(chip);

    for (int step = 0; step < 30; step++) {
        gr_scheduler_sleep(&bench.rig->scheduler, (step % 5 ? 1 : 70000) * GR_S);
        change(&bench, gr_random_split(&random));
        ck_assert_int_le(peek(&bench, BQ_STATE_OF_HEALTH), 100);
        peek(&bench, BQ_ACCUMULATED_CAPACITY);
        peek(&bench, BQ_CURRENT);
    }
    gr_rig_free(bench.rig);
}
END_TEST
