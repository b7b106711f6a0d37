/* The rules broken so far. Memory stays flat: repeats past a limit are only counted. */
#ifndef GR_RIG_VIOLATIONS_H
#define GR_RIG_VIOLATIONS_H

#include "base/trace.h"

#define GR_VIOLATIONS_KEPT_PER_RULE 100
#define GR_LEAD_UP_EVENTS 12

typedef struct gr_violation_record {
    gr_violation what;
    gr_ns time_ns;
    uint64_t count;                /* above 1 on the last one kept, which stands for those after it too */
    const gr_trace_entry *lead_up; /* on the first of each rule, since the trace soon forgets */
    size_t lead_up_count;
} gr_violation_record;

typedef struct gr_violation_tally {
    size_t kept_count, last_index;
} gr_violation_tally;

typedef struct gr_violations {
    gr_violation_record *list;
    size_t count, capacity;
    gr_violation_tally *tallies; /* one for each rule and culprit; shares the list's capacity */
    size_t tally_count;
} gr_violations;

/* Returns the stored record if it is the first of its rule and culprit, else NULL. */
gr_violation_record *gr_violations_add(gr_violations *violations, const gr_violation *violation, gr_ns time_ns);
void gr_violations_free(gr_violations *violations);

/* How often anyone has broken the rule "CHIP.RULE", or any rule if that is NULL. */
uint64_t gr_violations_count(const gr_violations *violations, const char *rule);

#endif
