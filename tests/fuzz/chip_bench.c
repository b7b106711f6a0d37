#include "chip_bench.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "catalogue.h"
#include "fuzzer.h"

#define MOST_SETTINGS 4
#define OPERATIONS_PER_LOOK 16

static double take_value(fuzz_bench *bench, const gr_option *option) {
    if (option->kind == GR_OPTION_CHOICE) {
        unsigned count = 1;
        while (option->choices[count]) count++;
        return fuzz_take(bench, count);
    }
    const double share = fuzz_take(bench, 256) / 255.0;
    const double usual = gr_option_or(option->initial, option->min);
    const double values[] = {option->min,
                             option->max,
                             option->min + share * (option->max - option->min),
                             usual + pow(share, 16) * (option->max - usual),
                             usual + pow(share, 16) * (option->min - usual),
                             usual * 2 * share};
    const double value = fmin(fmax(values[fuzz_take(bench, GR_COUNT(values))], option->min), option->max);
    return option->kind == GR_OPTION_NUMBER ? value : round(value);
}

gr_setting fuzz_take_setting(fuzz_bench *bench, const gr_option_table *table) {
    const gr_option *option = &table->rows[fuzz_take(bench, (unsigned)table->count)];
    return (gr_setting){option->name, take_value(bench, option)};
}

void fuzz_expect(const fuzz_bench *bench, bool holds, const char *property) {
    if (holds) return;
    fprintf(stderr, "%s at %.9f s: expected that %s\n", bench->chip->type->name, gr_ns_to_s(bench->rig->clock.now_ns),
            property);
    abort();
}

static void take_settings(fuzz_bench *bench, const gr_option_table *table, gr_setting settings[MOST_SETTINGS + 1]) {
    const unsigned count = fuzz_take(bench, MOST_SETTINGS + 1);
    for (unsigned i = 0; i < count; i++) settings[i] = fuzz_take_setting(bench, table);
    settings[count].name = NULL;
}

/* Options that are refused give way to the defaults. */
static void build(fuzz_bench *bench) {
    unsigned type_count = 1;
    unsigned chemistry_count = 1;
    while (gr_catalogue[type_count]) type_count++;
    while (gr_chemistries[chemistry_count]) chemistry_count++;
    const gr_chip_type *type = gr_catalogue[fuzz_take(bench, type_count)];
    const gr_chemistry *chemistry = gr_chemistries[fuzz_take(bench, chemistry_count)];
    gr_setting settings[MOST_SETTINGS + 1];
    gr_text error = {0};

    bench->rig = gr_rig_new(fuzz_take(bench, 256));
    take_settings(bench, &gr_cell_option_table, settings);
    bench->cell = gr_rig_add_cell(bench->rig, chemistry, settings, &error);
    if (!bench->cell) bench->cell = gr_rig_add_cell(bench->rig, chemistry, NULL, &error);

    const gr_chip_sources sources = {.cell = bench->cell};
    take_settings(bench, type->options, settings);
    bench->device = gr_rig_add_chip(bench->rig, type, sources, settings, &error);
    if (!bench->device) bench->device = gr_rig_add_chip(bench->rig, type, sources, NULL, &error);
    bench->chip = bench->device->chip;
    for (size_t i = 0; i < GR_CHIP_MAX_PINS && type->pins[i].name; i++) gr_pin_drive(&bench->chip->pins[i], true);
    fuzz_wait(bench, GR_S);
}

static void look_at_cell(const fuzz_bench *bench) {
    const gr_cell_state state = gr_cell_get_state(bench->cell);
    fuzz_expect(bench,
                isfinite(state.voltage_mv + state.current_ma + state.soc_pct + state.ocv_mv + state.capacity_mah +
                         state.health_pct + state.resistance_mohm + state.delivered_mah + state.passivation_pct),
                "the cell's state is finite");
}

static void look_at_registers(const fuzz_bench *bench, bool was_reset) {
    const gr_chip_type *type = bench->chip->type;
    if (!type->registers) return;
    void *before = memcpy(gr_allocate(type->state_size), bench->chip, type->state_size);
    for (const gr_register *row = type->registers->rows; row < type->registers->rows + type->registers->count; row++) {
        if (row != gr_chip_register(bench->chip, row->code)) continue;
        const uint32_t value = type->peek(bench->chip, row);
        if (was_reset && !(row->flags & GR_COMPUTED) && value != row->reset) {
            fprintf(stderr, "%s holds 0x%X\n", row->name, value);
            fuzz_expect(bench, false, "a reset restores every register");
        }
    }
    if (type->reported_charge_pct)
        fuzz_expect(bench, isfinite(type->reported_charge_pct(bench->chip)), "the charge is finite");
    fuzz_expect(bench, memcmp(before, bench->chip, type->state_size) == 0, "a peek changes nothing");
    free(before);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count) {
    fuzz_bench bench = {.input = {bytes, count}};
    build(&bench);
    while (bench.input.left_count > 0) {
        for (int i = 0; i < OPERATIONS_PER_LOOK; i++) fuzz_operate(&bench);
        look_at_cell(&bench);
        look_at_registers(&bench, false);
    }
    if (bench.chip->type->registers) bench.chip->type->reset(bench.chip);
    look_at_registers(&bench, true);
    gr_rig_free(bench.rig);
    return 0;
}
