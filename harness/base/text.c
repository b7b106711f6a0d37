#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>

void gr_text_add(gr_text *text, const char *format, ...) {
    const size_t room = sizeof text->chars - text->length;
    va_list arguments;
    va_start(arguments, format);
    const int wanted = vsnprintf(text->chars + text->length, room, format, arguments);
    va_end(arguments);
    if (wanted > 0) text->length += (size_t)wanted < room ? (size_t)wanted : room - 1;
}
