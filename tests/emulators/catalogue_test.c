/* What must hold for every chip's tables. tests/fuzz throws random traffic at the chips. */
#include "catalogue.h"

#include <string.h>

#include "lc709205f/lc709205f.h"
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
        ck_assert_msg(gr_flash_accepts(field, field->initial), "%s starts out of range", field->name);
        free_from = (size_t)field->address + field->size_bytes;
    }
    ck_assert_uint_le(free_from, flash->first_address + flash->size_bytes);
}

static bool has_option(const gr_chip_type *type, const char *name) {
    for (size_t i = 0; i < type->options->count; i++) {
        const gr_option *option = &type->options->rows[i];
        if (gr_variant_has(type->variant, option->variants) && strcmp(option->name, name) == 0) return true;
    }
    return false;
}

static void check_meaning(const gr_chip_type *type, const gr_register *row) {
    const bool is_upper_part = row->flags & GR_UPPER_PART;
    const bool needs_quantity = row->kind == GR_MEASUREMENT && !is_upper_part;
    ck_assert_msg(row->kind, "%s.%s has no kind", type->name, row->name);
    ck_assert_msg(row->quantity || !needs_quantity, "%s.%s has no quantity", type->name, row->name);
    ck_assert_msg(!row->quantity || row->scale != 0, "%s.%s has no scale", type->name, row->name);
    if (row->kind == GR_SETTING) ck_assert_msg(row->access & GR_WRITE, "%s cannot be set", row->name);
    if (is_upper_part) ck_assert_msg(row > type->registers->rows && row[-1].kind == row->kind, "%s", row->name);
    if (row->times_option) ck_assert_msg(has_option(type, row->times_option), "%s", row->name);
    if (row->over_option) ck_assert_msg(has_option(type, row->over_option), "%s", row->name);
}

TEST(every_register_says_what_it_is) {
    for (const gr_chip_type *const *type = gr_catalogue; *type; type++) {
        const gr_register_table *table = (*type)->registers;
        for (size_t i = 0; table && i < table->count; i++) {
            if (gr_variant_has((*type)->variant, table->rows[i].variants)) check_meaning(*type, &table->rows[i]);
        }
    }
}
END_TEST

TEST(a_framing_has_a_crc_if_its_frames_do) {
    static const uint8_t bytes[GR_I2C_MAX_REQUEST] = {0};
    const gr_i2c_frame read = {.written = bytes, .written_count = 1, .reply = bytes, .reply_count = sizeof bytes};
    for (const gr_chip_type *const *type = gr_catalogue; *type; type++) {
        const gr_i2c_framing *framing = (*type)->framing;
        if (framing) ck_assert_msg(framing->decode(&read).has_crc == framing->has_crc, "%s", (*type)->name);
    }
}
END_TEST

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

TEST(a_type_that_lacks_a_field_is_told_which) {
    for (const gr_chip_type *const *type = gr_catalogue; *type; type++)
        ck_assert_pstr_eq(gr_chip_type_missing_field(*type), NULL);
    gr_chip_type hasty = gr_lc709205f;
    gr_i2c_target target = *hasty.target;
    target.stop = NULL;
    hasty.target = &target;
    ck_assert_pstr_eq(gr_chip_type_missing_field(&hasty), "target->stop");
    hasty.options = NULL;
    ck_assert_pstr_eq(gr_chip_type_missing_field(&hasty), "options");
}
END_TEST
