/* Named settings of a cell or chip. Values live in a struct of doubles; a table says what each one means. */
#ifndef GR_SIM_OPTION_H
#define GR_SIM_OPTION_H

#include <stdbool.h>
#include <stddef.h>

typedef enum gr_option_kind {
    GR_OPTION_NUMBER,
    GR_OPTION_INTEGER,
    GR_OPTION_DURATION, /* nanoseconds */
    GR_OPTION_FLAG,     /* 0 or 1 */
    GR_OPTION_CHOICE,   /* an index into choices */
} gr_option_kind;

/* A default which tells the model to work the value out. It lies outside every option's range. */
#define GR_UNSET (-1e300)

typedef struct gr_option {
    const char *name;
    size_t offset;
    gr_option_kind kind;
    double initial, min, max;
    const char *const *choices; /* ends with NULL */
    bool live;                  /* may change after creation */
    unsigned variants;          /* chip variants that have it; 0 is all */
    const char *help;
} gr_option;

/* The name and offset of a row, from the struct member of that name. */
#define GR_OPTION_FIELD(type, member) #member, offsetof(type, member)

typedef struct gr_option_table {
    const gr_option *rows;
    size_t count;
} gr_option_table;

static inline double *gr_option_value(const gr_option *option, void *values) {
    return (double *)(void *)((char *)values + option->offset);
}

static inline bool gr_option_is_set(double value) { return value > GR_UNSET; }

static inline double gr_option_or(double value, double fallback) { return gr_option_is_set(value) ? value : fallback; }

/* variant is one bit, matched against each row's mask. */
void gr_option_set_defaults(const gr_option_table *table, unsigned variant, void *values);

static inline bool gr_variant_has(unsigned variant, unsigned variants) { return !variants || (variants & variant); }

#endif
