#include "rig/violations.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "observers/event_line.h"

static gr_violation_tally *tally_for(gr_violations *violations, const gr_violation *violation) {
    for (size_t i = 0; i < violations->tally_count; i++) {
        const gr_violation *last = &violations->list[violations->tallies[i].last_index];
        if (last->report.rule == violation->report.rule && last->chip == violation->chip &&
            last->by_firmware == violation->by_firmware)
            return &violations->tallies[i];
    }
    violations->tallies[violations->tally_count] = (gr_violation_tally){0};
    return &violations->tallies[violations->tally_count++];
}

gr_violation *gr_violations_add(gr_violations *violations, gr_violation violation) {
    if (violations->count == violations->capacity) {
        violations->capacity = 2 * violations->capacity + 16;
        violations->list = gr_resize(violations->list, violations->capacity * sizeof *violations->list);
        violations->tallies = gr_resize(violations->tallies, violations->capacity * sizeof *violations->tallies);
    }
    gr_violation_tally *tally = tally_for(violations, &violation);
    if (tally->kept_count == GR_VIOLATIONS_KEPT_PER_RULE) {
        violations->list[tally->last_index].count++;
        return NULL;
    }
    violation.count = 1;
    tally->kept_count++;
    tally->last_index = violations->count++;
    violations->list[tally->last_index] = violation;
    return tally->kept_count == 1 ? &violations->list[tally->last_index] : NULL;
}

void gr_violations_free(gr_violations *violations) {
    free(violations->list);
    free(violations->tallies);
}

static bool skip(const char **cursor, const char *word) {
    const size_t length = strlen(word);
    if (strncmp(*cursor, word, length) != 0) return false;
    *cursor += length;
    return true;
}

void gr_violation_describe(const gr_violation *violation, gr_text *text) {
    const gr_report *report = &violation->report;
    for (const char *cursor = report->rule->problem; *cursor;) {
        if (skip(&cursor, "{register}")) gr_format_register(text, violation->chip, report->register_code);
        else if (skip(&cursor, "{value}")) gr_text_add(text, "%" PRId64, report->value);
        else if (skip(&cursor, "{hex}"))
            gr_text_add(text, "0x%02X", (unsigned)(report->value < 0 ? report->value & 0xFFFF : report->value));
        else gr_text_add(text, "%c", *cursor++);
    }
}
