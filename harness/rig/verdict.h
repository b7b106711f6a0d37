/* What a rig holds against its test, for scenarios in Lua and tests in C alike. */
#ifndef GR_RIG_VERDICT_H
#define GR_RIG_VERDICT_H

#include "rig/rig.h"

/* A rule is named as "CHIP.RULE". A location says where the test asked, and may be NULL. Texts are copied. */
void gr_verdict_allow_rule(gr_rig *rig, const char *rule);
void gr_verdict_expect_rule(gr_rig *rig, const char *rule, const char *location);
void gr_verdict_expect_fault(gr_rig *rig, const gr_fault *fault, const char *description, const char *location);

typedef struct gr_objection {
    gr_severity severity; /* only an error fails the test */
    gr_text message, advice;
    const gr_violation_record *violation; /* the first breach of a rule; NULL for an unmet expectation */
    const char *location;                 /* of that expectation */
} gr_objection;

/* Tells of the rules that firmware broke, once each and in order, then of the expectations that were not met. */
void gr_verdict_judge(const gr_rig *rig, void (*object)(void *context, const gr_objection *objection), void *context);

/* Puts a breach into words. count is how often its rule was broken. */
gr_objection gr_verdict_explain(const gr_violation_record *violation, uint64_t count);

#endif
