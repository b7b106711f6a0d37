/* A datasheet rule that firmware can break. */
#ifndef GR_SIM_RULE_H
#define GR_SIM_RULE_H

#include <stddef.h>
#include <stdint.h>

typedef enum gr_severity { GR_WARNING, GR_ERROR } gr_severity;

/* What a verdict needs beyond the bytes on the bus. replay holds a rule back if its capture does not show these. */
enum {
    GR_ON_HISTORY = 1 << 0, /* all the traffic since power-on */
    GR_ON_TIMES = 1 << 1,   /* when each transfer happened */
    GR_ON_BOARD = 1 << 2,   /* which cell and parts are fitted, and how the chip's flash is set */
    GR_ON_CELL = 1 << 3,    /* what the cell and the analogue inputs were doing */
};

/* Faults under which correct firmware breaks a rule too, so that check does not blame it. */
enum { GR_BY_LASTING_FAULT = 1 << 0, GR_BY_LOST_WRITE = 1 << 1 };

typedef struct gr_rule {
    const char *name;
    gr_severity severity;
    const char *problem; /* {register}, {value} and {hex} are filled in from the report */
    const char *advice;
    const char *reference;
    unsigned variants; /* chip variants that have it; 0 is all */
    unsigned rests_on; /* GR_ON_ flags */
    unsigned excused;  /* GR_BY_ flags */
} gr_rule;

typedef struct gr_rule_table {
    const gr_rule *rows;
    size_t count;
} gr_rule_table;

#define GR_NO_REGISTER (-1)

/*
 * A report on a flash field has its address for a code, and its bytes, high first, for a value.
 * Its rule's problem may also use {range}.
 */
typedef struct gr_report {
    const gr_rule *rule;
    int32_t register_code;
    int64_t value;
} gr_report;

#endif
