/* Options given by name, checked against their table. */
#ifndef GR_BASE_SETTINGS_H
#define GR_BASE_SETTINGS_H

#include "base/text.h"
#include "sim/option.h"

/* A list of these ends with a NULL name. */
typedef struct gr_setting {
    const char *name;
    double value;
} gr_setting;

/* Stores all the settings in values, or none of them and explains in error. settings may be NULL. */
bool gr_settings_apply(const gr_setting *settings, const gr_option_table *table, unsigned variant, void *values,
                       gr_text *error);

#endif
