/* A datasheet rule that firmware can break. */
#ifndef GR_SIM_RULE_H
#define GR_SIM_RULE_H

#include <stddef.h>
#include <stdint.h>

typedef enum gr_severity { GR_WARNING, GR_ERROR } gr_severity;

typedef struct gr_rule {
    const char *name;
    gr_severity severity;
    const char *problem; /* {register}, {value} and {hex} are filled in from the report */
    const char *advice;
    const char *reference;
    unsigned variants; /* chip variants that have it; 0 is all */
} gr_rule;

typedef struct gr_rule_table {
    const gr_rule *rows;
    size_t count;
} gr_rule_table;

#define GR_NO_REGISTER (-1)

typedef struct gr_report {
    const gr_rule *rule;
    int32_t register_code;
    int64_t value;
} gr_report;

#endif
