/* What must hold for every chip. */
#include "catalogue.h"

#include <string.h>

#include "bus/access.h"
#include "unit.h"

static void check_options(const gr_option_table *table) {
    for (const gr_option *option = table->rows; option < table->rows + table->count; option++) {
        ck_assert_msg(option->help, "%s has no help", option->name);
        if (option->kind == GR_OPTION_CHOICE || !gr_option_is_set(option->initial)) continue;
        ck_assert_msg(option->initial >= option->min && option->initial <= option->max, "%s", option->name);
    }
}

static void check_flash(const gr_flash_type *flash) {
    size_t free_from = flash->first_address;
    ck_assert_uint_le(flash->field_count, 256);
    for (const gr_flash_field *field = flash->fields; field < flash->fields + flash->field_count; field++) {
        ck_assert_msg(field->address >= free_from, "%s overlaps", field->name);
        free_from = (size_t)field->address + field->size_bytes;
    }
    ck_assert_uint_le(free_from, flash->first_address + flash->size_bytes);
}

TEST(tables_are_complete_and_unambiguous) {
    check_options(&gr_cell_option_table);
    for (const gr_chip_type *const *type = gr_catalogue; *type; type++) {
        const gr_register_table *table = (*type)->registers;
        check_options((*type)->options);
        if ((*type)->flash) check_flash((*type)->flash);
        for (size_t i = 0; table && i < table->count; i++) {
            const gr_register *row = &table->rows[i];
            if (gr_variant_has((*type)->variant, row->variants))
                ck_assert_ptr_eq(gr_register_find(table, (*type)->variant, row->code), row);
        }
        for (size_t i = 0; i < (*type)->rules->count; i++) {
            const gr_rule *rule = &(*type)->rules->rows[i];
            ck_assert(rule->name && rule->problem && rule->advice && rule->reference);
        }
    }
}
END_TEST

static void poke(const unit_bench *bench, gr_random *random) {
    gr_chip *chip = bench->device->chip;
    const gr_i2c_target *target = chip->type->target;
    const gr_register_table *table = chip->type->registers;
    const gr_register *row = &table->rows[unit_below(random, (unsigned)table->count)];
    if (chip->type->mmio) {
        if (unit_below(random, 2)) chip->type->mmio->write(chip, row, (uint16_t)gr_random_next(random));
        else chip->type->mmio->read(chip, row);
        gr_scheduler_sleep(&bench->rig->scheduler, unit_below(random, 100) * GR_MS);
        return;
    }
    switch (unit_below(random, 8)) {
    case 0: target->start(chip, (uint8_t)(bench->device->address << 1 | unit_below(random, 2)), 100000); break;
    case 1: target->write(chip, (uint8_t)gr_random_next(random)); break;
    case 2: target->write(chip, (uint8_t)row->code); break;
    case 3: target->read(chip); break;
    case 4: target->stop(chip); break;
    case 5: gr_scheduler_sleep(&bench->rig->scheduler, unit_below(random, 3000) * GR_MS); break;
    default:
        gr_access_write(&bench->rig->controller, bench->device, (uint8_t)row->code,
                        unit_below(random, 2) ? unit_below(random, 5) : unit_below(random, 0x10000));
    }
}

static void choose_options(const unit_bench *bench, gr_random *random) {
    const gr_chip_type *type = bench->device->chip->type;
    for (const gr_option *option = type->options->rows; option < type->options->rows + type->options->count; option++) {
        if (option->kind != GR_OPTION_CHOICE || !option->live) continue;
        gr_text error = {0};
        gr_rig_set_chip(bench->device, SETTINGS({option->name, unit_below(random, 3)}), &error);
    }
}

SEEDED_TEST(any_chip_survives_random_bytes_and_a_reset_restores_it, 12) {
    for (const gr_chip_type *const *type = gr_catalogue; *type; type++) {
        if (!(*type)->registers) continue;
        gr_random random = {(uint64_t)_i};
        const unit_bench bench = unit_bench_new(1, *type, SETTINGS({"soc_pct", 50}, {"load_ma", 10}));
        gr_chip *chip = bench.device->chip;
        for (size_t i = 0; i < GR_CHIP_MAX_PINS; i++) gr_pin_drive(&chip->pins[i], true);
        choose_options(&bench, &random);
        for (int step = 0; step < 5000; step++) poke(&bench, &random);

        (*type)->reset(chip);
        const gr_register_table *table = (*type)->registers;
        for (const gr_register *row = table->rows; row < table->rows + table->count; row++) {
            if (row != gr_chip_register(chip, row->code) || (row->flags & GR_COMPUTED)) continue;
            ck_assert_msg((*type)->peek(chip, row) == row->reset, "%s.%s", (*type)->name, row->name);
        }
        gr_rig_free(bench.rig);
    }
}
END_TEST
