#include "api/words.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/failure.h"
#include "api/names.h"

#define SEPARATORS " ,\t\n"

void gr_words_format(gr_words *words, const char *format, va_list arguments) {
    *words = (gr_words){0};
    if (!format) return;
    locale_t previous = uselocale(gr_c_locale());
    words->length = vsnprintf(words->text, sizeof words->text, format, arguments);
    uselocale(previous);
}

static size_t position_of(const gr_words *words, const char *name) {
    size_t i = 0;
    while (i < words->count && strcmp(words->list[i].name, name) != 0) i++;
    return i;
}

const char *gr_words_find(const gr_words *words, const char *name) {
    const size_t i = position_of(words, name);
    return i < words->count ? words->list[i].value : NULL;
}

const char *gr_words_take(gr_words *words, const char *name) {
    const char *value = gr_words_find(words, name);
    if (!value) return NULL;
    const size_t i = position_of(words, name);
    memmove(&words->list[i], &words->list[i + 1], (--words->count - i) * sizeof *words->list);
    return value;
}

bool gr_words_split(gr_words *words) {
    if (words->length < 0 || (size_t)words->length >= sizeof words->text)
        return gr_api_refuse("the settings are longer than the limit of %zu characters", sizeof words->text - 1);
    memcpy(words->split_text, words->text, sizeof words->text);
    char *rest = NULL;
    for (char *word = strtok_r(words->split_text, SEPARATORS, &rest); word; word = strtok_r(NULL, SEPARATORS, &rest)) {
        char *equals = strchr(word, '=');
        if (!equals || equals == word || !equals[1])
            return gr_api_refuse("write each setting as name=value, with no spaces, not \"%s\"", word);
        *equals = '\0';
        if (gr_words_find(words, word)) return gr_api_refuse("%s is given twice", word);
        if (words->count == GR_WORDS_MAX_COUNT)
            return gr_api_refuse("there are more than %d settings", GR_WORDS_MAX_COUNT);
        words->list[words->count].name = word;
        words->list[words->count++].value = equals + 1;
    }
    return true;
}

bool gr_words_parse_duration(const char *what, const char *text, double *ns) {
    const gr_duration duration = gr_duration_parse(text ? text : "");
    size_t index = 0;
    *ns = (double)duration.ns;
    switch (duration.problem) {
    case GR_DURATION_OK: return true;
    case GR_DURATION_UNKNOWN_UNIT: return gr_name_index("time unit", duration.unit, gr_duration_unit_names, &index);
    case GR_DURATION_TOO_LONG: return gr_api_refuse("%s is longer than the limit of 200y: %.80s", what, text);
    default: return gr_api_refuse("%s must be a number and a unit, such as 10s, not %.80s", what, text ? text : "NULL");
    }
}

static bool parse_number(const gr_option *option, const char *text, double *value) {
    char *end = NULL;
    *value = strtod_l(text, &end, gr_c_locale());
    const bool is_whole = option->kind == GR_OPTION_INTEGER;
    /* Beyond this limit, strtod may have rounded the text to a number that is in range. */
    const double max = is_whole && option->max > GR_API_LARGEST_INTEGER ? GR_API_LARGEST_INTEGER : option->max;
    const bool is_in_range = !*end && *value >= option->min && *value <= max;
    if (!is_whole)
        return is_in_range ||
               gr_api_refuse("%s must be a number from %g to %g, not %s", option->name, option->min, max, text);
    return (is_in_range && *value == (double)(int64_t)*value) ||
           gr_api_refuse("%s must be a whole number from %.0f to %.0f, not %s", option->name, option->min, max, text);
}

static bool parse_value(const gr_option *option, const char *text, double *value) {
    static const char *const flags[] = {"false", "true", NULL};
    if (option->kind == GR_OPTION_NUMBER || option->kind == GR_OPTION_INTEGER) return parse_number(option, text, value);
    if (option->kind == GR_OPTION_DURATION) {
        if (!gr_words_parse_duration(option->name, text, value)) return false;
        return (*value >= option->min && *value <= option->max) ||
               gr_api_refuse("%s must be from %gs to %gs, not %s", option->name, option->min / (double)GR_S,
                             option->max / (double)GR_S, text);
    }
    size_t index = 0;
    if (!gr_name_index(option->name, text, option->kind == GR_OPTION_FLAG ? flags : option->choices, &index))
        return false;
    *value = (double)index;
    return true;
}

static const gr_option *find_option(const gr_option_table *table, unsigned variant, const char *name) {
    gr_name_search search = {.what = "setting", .wanted = name};
    for (const gr_option *option = table->rows; option < table->rows + table->count; option++) {
        if (gr_variant_has(variant, option->variants) && gr_name_offer(&search, option->name)) return option;
    }
    gr_name_refuse(&search);
    return NULL;
}

bool gr_words_convert(gr_words *words, const gr_option_table *table, unsigned variant, bool only_live) {
    for (size_t i = 0; i < words->count; i++) {
        const gr_option *option = find_option(table, variant, words->list[i].name);
        if (!option) return false;
        if (only_live && !option->live)
            return gr_api_refuse("%s can be given only when the part is added", option->name);
        words->settings[i].name = option->name;
        if (!parse_value(option, words->list[i].value, &words->settings[i].value)) return false;
    }
    return true;
}

bool gr_words_store(gr_words *words, const gr_option_table *table, void *values) {
    gr_text error = {0};
    gr_option_set_defaults(table, 1, values);
    return gr_words_convert(words, table, 1, false) &&
           (gr_settings_apply(words->settings, table, 1, values, &error) || gr_api_refuse("%s", error.chars));
}
