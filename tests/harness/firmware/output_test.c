#include "firmware/output.h"

#include <stdio.h>
#include <string.h>

#include "unit.h"

static void check_line(void *context, const char *line, size_t length) {
    char expected[16];
    const size_t expected_length = (size_t)snprintf(expected, sizeof expected, "line %u", (*(unsigned *)context)++);
    if (length != expected_length || memcmp(line, expected, length) != 0) ck_abort_msg("%s came out wrong", expected);
}

TEST(output_keeps_whole_recent_lines_within_its_limit) {
    unsigned line_count = 0;
    uint64_t total = 0;
    gr_output output = {.on_line = check_line, .context = &line_count};
    for (unsigned i = 0; i < 1000000; i++) {
        char line[16];
        const size_t length = (size_t)snprintf(line, sizeof line, "line %u\r\n", i);
        gr_output_append(&output, line, 3);
        gr_output_append(&output, line + 3, length - 3);
        total += length;
    }
    ck_assert_uint_eq(line_count, 1000000);
    ck_assert_uint_le(output.capacity, GR_OUTPUT_LIMIT);
    ck_assert_uint_eq(output.dropped_count + output.length, total);
    ck_assert_mem_eq(output.text, "line ", 5);
    gr_output_free(&output);
}
END_TEST
