#include "base/duration.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SPACE " \t\n\v\f\r"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

const char *const gr_duration_unit_names[] = {"us", "ms", "s", "min", "h", "d", "y", NULL};
const gr_ns gr_duration_unit_ns[] = {GR_US, GR_MS, GR_S, GR_MINUTE, GR_HOUR, GR_DAY, GR_YEAR};

locale_t gr_c_locale(void) {
    static locale_t locale;
    if (!locale) locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return locale;
}

static gr_duration in_unit(gr_duration duration, double amount, gr_ns unit_ns) {
    if (amount * (double)unit_ns > (double)GR_LONGEST_NS) return (gr_duration){.problem = GR_DURATION_TOO_LONG};
    const bool is_whole = amount == (double)(gr_ns)amount;
    duration.ns = is_whole ? (gr_ns)amount * unit_ns : (gr_ns)(amount * (double)unit_ns + 0.5);
    return duration;
}

gr_duration gr_duration_parse(const char *text) {
    const char *number = text + strspn(text, SPACE);
    char *number_end = NULL;
    const double amount = strtod_l(number, &number_end, gr_c_locale());
    const char *unit = number_end + strspn(number_end, SPACE);
    const size_t unit_length = strspn(unit, LETTERS);

    /* strtod also takes a sign, hexadecimal, "inf" and "nan". */
    const bool is_decimal =
        strspn(number, "0123456789.") > 0 && number + strspn(number, "0123456789.eE+-") >= number_end;
    if (!is_decimal || number_end == number || unit_length == 0 ||
        unit[unit_length + strspn(unit + unit_length, SPACE)])
        return (gr_duration){.problem = GR_DURATION_MALFORMED};

    gr_duration duration = {.problem = GR_DURATION_OK};
    snprintf(duration.unit, sizeof duration.unit, "%.*s", (int)unit_length, unit);
    for (size_t i = 0; gr_duration_unit_names[i]; i++) {
        if (strcmp(duration.unit, gr_duration_unit_names[i]) == 0)
            return in_unit(duration, amount, gr_duration_unit_ns[i]);
    }
    duration.problem = GR_DURATION_UNKNOWN_UNIT;
    return duration;
}
