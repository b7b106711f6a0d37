/* The rule on the values that a host writes to flash. A value that comes in pieces is judged when it is whole. */
#include "bq35100/gauge.h"

#define GAIN_TOLERANCE 2.0

static bool is_near(double value, double wanted) {
    return value >= wanted / GAIN_TOLERANCE && value <= wanted * GAIN_TOLERANCE;
}

/* The ranges are for one cell and a usual shunt. A real board with 1 Ohm has a CC Gain of 0.00464. */
static bool suits_board(const bq_gauge *gauge, const gr_flash_field *field, double value) {
    const double gain = BQ_UV_PER_COUNT / gauge->options.sense_mohm;
    switch (field->address) {
    case BQ_DF_CC_GAIN: return is_near(value, gain);
    case BQ_DF_CC_DELTA: return is_near(value, gain * BQ_DELTA_PER_GAIN);
    case BQ_DF_FLASH_OK_VOLTAGE:
    case BQ_DF_BATLOW_SET:
    case BQ_DF_BATLOW_CLEAR:
    case BQ_DF_SMOOTH_START_VOLTAGE: return gr_flash_accepts(field, value / gauge->chip.wiring.cell->options.series);
    default: return false;
    }
}

static void check_field(bq_gauge *gauge, const gr_flash_field *field, bool came_whole) {
    const size_t first = field->address - BQ_DF_FIRST;
    const size_t end = first + field->size_bytes;
    for (size_t i = first; i < end; i++) {
        if (!gauge->has_host_byte[i]) return;
    }
    uint32_t raw = 0;
    bool changes = false;
    for (size_t i = first; i < end; i++) {
        gauge->has_host_byte[i] = false;
        raw = raw << 8 | gauge->host_bytes[i];
        changes |= gauge->host_bytes[i] != gauge->flash[i];
    }
    /* A host that writes a block back is not to blame for the values that it left alone. */
    if (came_whole && !changes) return;

    const double value = gr_flash_decode(field->kind, &gauge->host_bytes[first], field->size_bytes);
    if (!gr_flash_accepts(field, value) && !suits_board(gauge, field, value))
        gr_chip_report(&gauge->chip, BQ_RULE_FLASH_OUT_OF_RANGE, field->address, raw);
}

void gr_bq_check_ranges(bq_gauge *gauge, unsigned address, const uint8_t *data, size_t count) {
    for (size_t i = 0; i < count; i++) {
        gauge->host_bytes[address - BQ_DF_FIRST + i] = data[i];
        gauge->has_host_byte[address - BQ_DF_FIRST + i] = true;
    }
    for (size_t i = 0; i < gr_bq_flash.field_count; i++) {
        const gr_flash_field *field = &gr_bq_flash.fields[i];
        const unsigned end = (unsigned)field->address + field->size_bytes;
        const bool is_touched = field->address < address + count && end > address;
        if (is_touched && gr_flash_has_range(field))
            check_field(gauge, field, field->address >= address && end <= address + count);
    }
}
