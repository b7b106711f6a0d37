#include "rig/violations.h"

#include <stdlib.h>

#include "base/memory.h"

static gr_violation_tally *tally_for(gr_violations *violations, const gr_violation *violation) {
    for (size_t i = 0; i < violations->tally_count; i++) {
        const gr_violation *last = &violations->list[violations->tallies[i].last_index].what;
        if (last->report.rule == violation->report.rule && last->chip == violation->chip &&
            last->by_firmware == violation->by_firmware)
            return &violations->tallies[i];
    }
    violations->tallies[violations->tally_count] = (gr_violation_tally){0};
    return &violations->tallies[violations->tally_count++];
}

gr_violation_record *gr_violations_add(gr_violations *violations, const gr_violation *violation, gr_ns time_ns) {
    if (violations->count == violations->capacity) {
        violations->capacity = 2 * violations->capacity + 16;
        violations->list = gr_resize(violations->list, violations->capacity * sizeof *violations->list);
        violations->tallies = gr_resize(violations->tallies, violations->capacity * sizeof *violations->tallies);
    }
    gr_violation_tally *tally = tally_for(violations, violation);
    if (tally->kept_count == GR_VIOLATIONS_KEPT_PER_RULE) {
        violations->list[tally->last_index].count++;
        return NULL;
    }
    tally->kept_count++;
    tally->last_index = violations->count++;
    violations->list[tally->last_index] = (gr_violation_record){*violation, time_ns, .count = 1};
    return tally->kept_count == 1 ? &violations->list[tally->last_index] : NULL;
}

void gr_violations_free(gr_violations *violations) {
    free(violations->list);
    free(violations->tallies);
}

uint64_t gr_violations_count(const gr_violations *violations, const char *rule) {
    uint64_t count = 0;
    for (size_t i = 0; i < violations->count; i++) {
        if (!rule || gr_violation_breaks(&violations->list[i].what, rule)) count += violations->list[i].count;
    }
    return count;
}
