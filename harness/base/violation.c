#include "base/violation.h"

#include <inttypes.h>
#include <string.h>

/* "rsoc (0x0D)", or "0x3F" for a code that the chip does not have. */
static void add_register(gr_text *text, const gr_chip *chip, int32_t code) {
    const gr_register *row = gr_chip_register(chip, code);
    if (row) gr_text_add(text, "%s (0x%02X)", row->name, (unsigned)code);
    else gr_text_add(text, "0x%02X", (unsigned)code);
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
    for (const char *cursor = report->rule->problem; *cursor;) {
        if (skip(&cursor, "{register}")) add_register(text, violation->chip, report->register_code);
        else if (skip(&cursor, "{value}")) gr_text_add(text, "%" PRId64, report->value);
        else if (skip(&cursor, "{hex}"))
            gr_text_add(text, "0x%02X", (unsigned)(report->value < 0 ? report->value & 0xFFFF : report->value));
        else gr_text_add(text, "%c", *cursor++);
    }
}
