/* What a firmware has printed. Past a limit the older half is dropped, so that memory stays flat. */
#ifndef GR_FIRMWARE_OUTPUT_H
#define GR_FIRMWARE_OUTPUT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define GR_OUTPUT_LIMIT ((size_t)4 << 20)

typedef struct gr_output {
    char *text;
    size_t length, capacity;
    size_t line_start;      /* after the last newline */
    size_t unreported_size; /* what on_line has yet to get, at the end of the text */
    uint64_t dropped_count; /* bytes */
    bool ends_lines_with_return, is_after_return;

    /* Gets a line without its ending, which may also be a lone carriage return. */
    void (*on_line)(void *context, const char *line, size_t length);
    void (*on_newline)(void *context); /* optional */
    void *context;
} gr_output;

void gr_output_append(gr_output *output, const char *bytes, size_t count);
void gr_output_free(gr_output *output);

#endif
