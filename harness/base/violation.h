/* One breach of a rule. */
#ifndef GR_BASE_VIOLATION_H
#define GR_BASE_VIOLATION_H

#include "base/text.h"
#include "sim/chip.h"

typedef struct gr_violation {
    const char *owner;   /* the first half of the rule's full name */
    const gr_chip *chip; /* names the register; may be NULL */
    gr_report report;
    bool by_firmware;
} gr_violation;

/* name is "CHIP.RULE". Variants of a chip share their rules, so a rule alone does not say whose it is. */
bool gr_violation_breaks(const gr_violation *violation, const char *name);

/* The name of the register or flash field that it is about, or NULL. */
const char *gr_violation_subject(const gr_violation *violation);

/* The rule's problem, with the register and value filled in. */
void gr_violation_describe(const gr_violation *violation, gr_text *text);

#endif
