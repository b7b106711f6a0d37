#include "base/violation.h"

#include <inttypes.h>
#include <string.h>

static const gr_flash_field *field_of(const gr_violation *violation) {
    return violation->chip ? gr_flash_find(violation->chip->type->flash, violation->report.register_code) : NULL;
}

const char *gr_violation_subject(const gr_violation *violation) {
    const gr_flash_field *field = field_of(violation);
    if (field) return field->name;
    if (!violation->chip || !violation->chip->type->registers) return NULL;
    const gr_register *row = gr_chip_register(violation->chip, violation->report.register_code);
    return row ? row->name : NULL;
}

/* "rsoc (0x0D)", or "0x3F" for a code that the chip does not have. */
static void add_register(gr_text *text, const gr_violation *violation) {
    const char *name = gr_violation_subject(violation);
    const unsigned code = (unsigned)violation->report.register_code;
    if (name) gr_text_add(text, "%s (0x%02X)", name, code);
    else gr_text_add(text, "0x%02X", code);
}

static double decode(const gr_flash_field *field, int64_t raw, bool reversed) {
    uint8_t bytes[sizeof raw];
    for (size_t i = 0; i < field->size_bytes; i++)
        bytes[reversed ? i : field->size_bytes - 1 - i] = (uint8_t)(raw >> 8 * i);
    return gr_flash_decode(field->kind, bytes, field->size_bytes);
}

static void add_field_value(gr_text *text, const gr_flash_field *field, int64_t raw) {
    gr_text_add(text, "%.7g (0x%0*X)", decode(field, raw, false), 2 * field->size_bytes, (unsigned)raw);
}

static void add_range(gr_text *text, const gr_flash_field *field, int64_t raw) {
    gr_text_add(text, "its range of %.7g to %.7g", field->min, field->max);
    if (field->unit) gr_text_add(text, " (in %s)", field->unit);
    const double reversed = decode(field, raw, true);
    if (gr_flash_accepts(field, reversed)) gr_text_add(text, "; with its bytes reversed it would be %.7g", reversed);
}

static bool skip(const char **cursor, const char *word) {
    const size_t length = strlen(word);
    if (strncmp(*cursor, word, length) != 0) return false;
    *cursor += length;
    return true;
}

bool gr_violation_breaks(const gr_violation *violation, const char *name) {
    return skip(&name, violation->owner) && skip(&name, ".") && strcmp(name, violation->report.rule->name) == 0;
}

void gr_violation_describe(const gr_violation *violation, gr_text *text) {
    const gr_report *report = &violation->report;
    const gr_flash_field *field = field_of(violation);
    for (const char *cursor = report->rule->problem; *cursor;) {
        if (skip(&cursor, "{register}")) add_register(text, violation);
        else if (field && skip(&cursor, "{value}")) add_field_value(text, field, report->value);
        else if (field && skip(&cursor, "{range}")) add_range(text, field, report->value);
        else if (skip(&cursor, "{value}")) gr_text_add(text, "%" PRId64, report->value);
        else if (skip(&cursor, "{hex}"))
            gr_text_add(text, "0x%02X", (unsigned)(report->value < 0 ? report->value & 0xFFFF : report->value));
        else gr_text_add(text, "%c", *cursor++);
    }
}
