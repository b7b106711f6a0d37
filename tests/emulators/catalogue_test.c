/* What must hold for every chip's tables. tests/fuzz throws random traffic at the chips. */
#include "catalogue.h"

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
