#include "base/settings.h"

#include <string.h>

static const gr_option *find(const gr_option_table *table, unsigned variant, const char *name) {
    for (size_t i = 0; i < table->count; i++) {
        const gr_option *option = &table->rows[i];
        if (gr_variant_has(variant, option->variants) && strcmp(option->name, name) == 0) return option;
    }
    return NULL;
}

static bool is_in_range(const gr_option *option, double value) {
    if (option->kind != GR_OPTION_CHOICE) return value >= option->min && value <= option->max;
    for (int i = 0; option->choices[i]; i++) {
        if (value == i) return true;
    }
    return false;
}

bool gr_settings_apply(const gr_setting *settings, const gr_option_table *table, unsigned variant, void *values,
                       gr_text *error) {
    for (const gr_setting *setting = settings; setting && setting->name; setting++) {
        const gr_option *option = find(table, variant, setting->name);
        if (option && is_in_range(option, setting->value)) continue;
        if (option) gr_text_add(error, "%g is out of range for %s", setting->value, setting->name);
        else gr_text_add(error, "there is no option %s", setting->name);
        return false;
    }
    for (const gr_setting *setting = settings; setting && setting->name; setting++) {
        *gr_option_value(find(table, variant, setting->name), values) = setting->value;
    }
    return true;
}
