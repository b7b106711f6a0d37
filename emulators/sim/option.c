#include "sim/option.h"

void gr_option_set_defaults(const gr_option_table *table, unsigned variant, void *values) {
    /* A member that this variant lacks still gets a value; its own rows then override. */
    for (size_t i = 0; i < table->count; i++) *gr_option_value(&table->rows[i], values) = table->rows[i].initial;
    for (size_t i = 0; i < table->count; i++) {
        const gr_option *option = &table->rows[i];
        if (gr_variant_has(variant, option->variants)) *gr_option_value(option, values) = option->initial;
    }
}
