/* Finds a name among those that a table has, or fails the test and lists them. */
#ifndef GR_API_NAMES_H
#define GR_API_NAMES_H

#include <stdbool.h>
#include <stddef.h>

typedef struct gr_name_search {
    const char *what, *wanted;
    size_t offered_count;
    char offered[2048];
} gr_name_search;

/* True if this is the name that is wanted. */
bool gr_name_offer(gr_name_search *search, const char *name);

/* After the last offer. Returns false. */
bool gr_name_refuse(const gr_name_search *search);

/* The list ends with NULL. */
bool gr_name_index(const char *what, const char *wanted, const char *const *names, size_t *index);

#endif
