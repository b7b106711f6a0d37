#include "api/names.h"

#include <stdio.h>
#include <string.h>

#include "api/failure.h"

bool gr_name_offer(gr_name_search *search, const char *name) {
    if (search->wanted && strcmp(search->wanted, name) == 0) return true;
    const size_t length = strlen(search->offered);
    snprintf(search->offered + length, sizeof search->offered - length, "%s%s", search->offered_count++ ? ", " : "",
             name);
    return false;
}

bool gr_name_refuse(const gr_name_search *search) {
    const char *advice = search->offered_count ? "use one of: " : "there are none";
    if (!search->wanted) return gr_api_refuse("no %s was given; %s%s", search->what, advice, search->offered);
    return gr_api_refuse("unknown %s \"%.80s\"; %s%s", search->what, search->wanted, advice, search->offered);
}

bool gr_name_index(const char *what, const char *wanted, const char *const *names, size_t *index) {
    gr_name_search search = {.what = what, .wanted = wanted};
    for (*index = 0; names[*index]; ++*index) {
        if (gr_name_offer(&search, names[*index])) return true;
    }
    return gr_name_refuse(&search);
}
