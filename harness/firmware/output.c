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

static void report_line(gr_output *output, size_t ending_size) {
    const size_t size = output->unreported_size < output->length ? output->unreported_size : output->length;
    output->unreported_size = 0;
    output->on_line(output->context, output->text + output->length - size, size - ending_size);
}

/* A return may be the first half of "\r\n". It ends a line at once only when an earlier one has proved to be alone. */
static void end_line_at_lone_return(gr_output *output) {
    if (output->unreported_size > 1) {
        output->ends_lines_with_return = true;
        report_line(output, 1);
    }
    output->unreported_size = 0;
}

static void end_line_at_newline(gr_output *output) {
    const bool is_reported = output->is_after_return && output->unreported_size == 1;
    output->line_start = output->length;
    if (is_reported) output->unreported_size = 0;
    else report_line(output, output->is_after_return ? 2 : 1);
    if (output->on_newline) output->on_newline(output->context);
}

void gr_output_append(gr_output *output, const char *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const char byte = bytes[i];
        if (output->is_after_return && byte != '\n' && byte != '\r') end_line_at_lone_return(output);
        if (output->length == output->capacity) make_room(output);
        output->text[output->length++] = byte;
        output->unreported_size++;
        if (byte == '\n') end_line_at_newline(output);
        else if (byte == '\r' && output->ends_lines_with_return && output->unreported_size > 1) report_line(output, 1);
        output->is_after_return = byte == '\r';
    }
}

void gr_output_free(gr_output *output) { free(output->text); }
