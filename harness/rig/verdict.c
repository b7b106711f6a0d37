#include "rig/verdict.h"

#include <inttypes.h>
#include <string.h>

typedef enum { ALLOWS_RULE, EXPECTS_RULE, EXPECTS_FAULT } term_kind;

/* One thing that a test has said about its rig. */
typedef struct {
    term_kind kind;
    const char *name; /* the rule, or the fault's description */
    const char *location;
    const gr_fault *fault;
} term;

static const char *keep_text(gr_rig *rig, const char *text) {
    if (!text) return NULL;
    const size_t size = strlen(text) + 1;
    return memcpy(gr_rig_allocate(rig, size), text, size);
}

static void add_term(gr_rig *rig, term_kind kind, const char *name, const char *location, const gr_fault *fault) {
    term *added = gr_rig_allocate(rig, sizeof *added);
    *added = (term){kind, keep_text(rig, name), keep_text(rig, location), fault};
    gr_list_add(&rig->terms, added);
}

void gr_verdict_allow_rule(gr_rig *rig, const char *rule) {
    for (size_t i = 0; i < rig->terms.count; i++) {
        const term *said = rig->terms.items[i];
        if (said->kind == ALLOWS_RULE && strcmp(said->name, rule) == 0) return;
    }
    add_term(rig, ALLOWS_RULE, rule, NULL, NULL);
}

void gr_verdict_expect_rule(gr_rig *rig, const char *rule, const char *location) {
    add_term(rig, EXPECTS_RULE, rule, location, NULL);
}

void gr_verdict_expect_fault(gr_rig *rig, const gr_fault *fault, const char *description, const char *location) {
    add_term(rig, EXPECTS_FAULT, description, location, fault);
}

static bool is_allowed(const gr_rig *rig, const gr_violation *violation) {
    for (size_t i = 0; i < rig->terms.count; i++) {
        const term *said = rig->terms.items[i];
        if (said->kind != EXPECTS_FAULT && gr_violation_breaks(violation, said->name)) return true;
    }
    return false;
}

/* How often firmware broke this one's rule, on any chip of the type; 0 unless this was the first time. */
static uint64_t count_if_first(const gr_violations *all, const gr_violation_record *violation) {
    uint64_t count = 0;
    for (const gr_violation_record *other = all->list; other < all->list + all->count; other++) {
        const bool is_same_rule =
            other->what.report.rule == violation->what.report.rule && other->what.owner == violation->what.owner;
        if (!is_same_rule || !other->what.by_firmware) continue;
        if (other < violation) return 0;
        count += other->count;
    }
    return count;
}

gr_objection gr_verdict_explain(const gr_violation_record *violation, uint64_t count) {
    const gr_rule *rule = violation->what.report.rule;
    gr_objection objection = {.severity = rule->severity, .violation = violation};
    gr_text_add(&objection.message, "%s.%s at %.3f s", violation->what.owner, rule->name,
                gr_ns_to_s(violation->time_ns));
    if (count > 1) gr_text_add(&objection.message, " (%" PRIu64 " times in all)", count);
    gr_text_add(&objection.message, ": ");
    gr_violation_describe(&violation->what, &objection.message);
    gr_text_add(&objection.message, ".");
    gr_text_add(&objection.advice, "%s (%s).", rule->advice, rule->reference);
    return objection;
}

static bool is_met(const gr_rig *rig, const term *expected) {
    if (expected->kind == EXPECTS_FAULT) return expected->fault->fired_count > 0;
    return gr_violations_count(&rig->violations, expected->name) > 0;
}

static gr_objection explain_unmet(const term *expected) {
    gr_objection objection = {.severity = GR_ERROR, .location = expected->location};
    gr_text *message = &objection.message;
    if (expected->kind == EXPECTS_RULE) {
        gr_text_add(message, "%s was expected, but the rule was never broken.", expected->name);
        return objection;
    }
    const uint64_t matched_count = expected->fault->matched_count;
    gr_text_add(message, "the fault %s never fired: ", expected->name);
    if (matched_count == 0) gr_text_add(message, "nothing that it could strike matched it.");
    else gr_text_add(message, "%" PRIu64 " matched, but its nth, rate or byte was not reached.", matched_count);
    return objection;
}

void gr_verdict_judge(const gr_rig *rig, void (*object)(void *context, const gr_objection *objection), void *context) {
    const gr_violations *all = &rig->violations;
    for (size_t i = 0; i < all->count; i++) {
        const gr_violation_record *violation = &all->list[i];
        if (!violation->what.by_firmware || is_allowed(rig, &violation->what)) continue;
        const uint64_t count = count_if_first(all, violation);
        if (count == 0) continue;
        const gr_objection objection = gr_verdict_explain(violation, count);
        object(context, &objection);
    }
    for (term_kind kind = EXPECTS_RULE; kind <= EXPECTS_FAULT; kind++) {
        for (size_t i = 0; i < rig->terms.count; i++) {
            const term *expected = rig->terms.items[i];
            if (expected->kind != kind || is_met(rig, expected)) continue;
            const gr_objection objection = explain_unmet(expected);
            object(context, &objection);
        }
    }
}
