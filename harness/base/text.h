/* A bounded string for messages. What does not fit is cut off. */
#ifndef GR_BASE_TEXT_H
#define GR_BASE_TEXT_H

#include <stddef.h>

typedef struct gr_text {
    size_t length;
    char chars[512];
} gr_text;

__attribute__((format(printf, 2, 3))) void gr_text_add(gr_text *text, const char *format, ...);

#endif
