#include "firmware/output.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

static void drop_older_half(gr_output *output) {
    const size_t half = output->length / 2;
    const char *line_end = memchr(output->text + half, '\n', half / 2);
    const size_t count = line_end ? (size_t)(line_end - output->text) + 1 : half;
    output->length -= count;
    memmove(output->text, output->text + count, output->length);
    output->dropped_count += count;
    output->line_start = output->line_start > count ? output->line_start - count : 0;
}

static void make_room(gr_output *output) {
    if (output->capacity == GR_OUTPUT_LIMIT) {
        drop_older_half(output);
        return;
    }
    output->capacity = output->capacity ? 2 * output->capacity : 4096;
    output->text = gr_resize(output->text, output->capacity);
}

static void end_line(gr_output *output) {
    const char *line = output->text + output->line_start;
    size_t length = output->length - output->line_start - 1;
    if (length > 0 && line[length - 1] == '\r') length--;
    output->line_start = output->length;
    output->on_line(output->context, line, length);
}

void gr_output_append(gr_output *output, const char *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (output->length == output->capacity) make_room(output);
        output->text[output->length++] = bytes[i];
        if (bytes[i] == '\n') end_line(output);
    }
}

void gr_output_free(gr_output *output) { free(output->text); }
