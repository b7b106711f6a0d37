#include "sim/register.h"

#include "sim/option.h"

const gr_register *gr_register_find(const gr_register_table *table, unsigned variant, int32_t code) {
    for (size_t i = 0; i < table->count; i++) {
        const gr_register *row = &table->rows[i];
        if (row->code == code && gr_variant_has(variant, row->variants)) return row;
    }
    return NULL;
}

static int64_t value_count(const gr_register_table *table, const gr_register *row) {
    return INT64_C(1) << (8 * gr_register_size(table, row));
}

int64_t gr_register_number(const gr_register_table *table, const gr_register *row, uint32_t raw) {
    const int64_t count = value_count(table, row);
    return row && (row->flags & GR_SIGNED) && raw >= count / 2 ? raw - count : raw;
}

bool gr_register_accepts(const gr_register_table *table, const gr_register *row, uint32_t raw) {
    if (row->min == 0 && row->max == 0) return true;
    if ((row->flags & GR_OR_ZERO) && raw == 0) return true;
    if ((row->flags & GR_OR_ALL_ONES) && raw == value_count(table, row) - 1) return true;
    const int64_t number = gr_register_number(table, row, raw);
    return number >= row->min && number <= row->max;
}

uint32_t gr_register_named_bits(const gr_register *row, uint32_t raw) {
    uint32_t named = 0;
    for (unsigned bit = 0; bit < GR_NAMED_BIT_COUNT; bit++) named |= row->bit_names[bit] ? 1U << bit : 0;
    return raw & named;
}
