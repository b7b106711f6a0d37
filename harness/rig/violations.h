/* The rules broken so far. Memory stays flat: repeats past a limit are only counted. */
#ifndef GR_RIG_VIOLATIONS_H
#define GR_RIG_VIOLATIONS_H

#include "base/trace.h"
#include "sim/chip.h"

#define GR_VIOLATIONS_KEPT_PER_RULE 100
#define GR_LEAD_UP_EVENTS 12

typedef struct gr_violation {
    const char *owner;   /* the first half of the rule's full name */
    const gr_chip *chip; /* names the register; may be NULL */
    gr_report report;
    gr_ns time_ns;
    bool by_firmware;
    uint64_t count;          /* above 1 on the last one kept, which stands for those after it too */
    const gr_event *lead_up; /* on the first of each rule, since the trace soon forgets */
    size_t lead_up_count;
} gr_violation;

typedef struct gr_violation_tally {
    size_t kept_count, last_index;
} gr_violation_tally;

typedef struct gr_violations {
    gr_violation *list;
    size_t count, capacity;
    gr_violation_tally *tallies; /* one for each rule and culprit; shares the list's capacity */
    size_t tally_count;
} gr_violations;

/* Returns the stored record if it is the first of its rule and culprit, else NULL. */
gr_violation *gr_violations_add(gr_violations *violations, gr_violation violation);
void gr_violations_free(gr_violations *violations);

/* The rule's problem, with the register and value filled in. */
void gr_violation_describe(const gr_violation *violation, gr_text *text);

#endif
