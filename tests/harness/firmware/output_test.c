#include "firmware/output.h"

#include <stdio.h>
#include <string.h>

#include "base/text.h"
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

static void join_line(void *context, const char *line, size_t length) {
    gr_text_add(context, "[%.*s]", (int)length, line);
}

static void check_lines(const char *printed, const char *expected, size_t line_start) {
    gr_text lines = {0};
    gr_output output = {.on_line = join_line, .context = &lines};
    gr_output_append(&output, printed, strlen(printed));
    ck_assert_str_eq(lines.chars, expected);
    ck_assert_uint_eq(output.line_start, line_start);
    ck_assert_uint_eq(output.length, strlen(printed));
    gr_output_free(&output);
}

TEST(output_reports_a_line_at_a_lone_return) {
    check_lines("a\rb\rc\r", "[a][b][c]", 0);
    check_lines("\ra\rb", "[a]", 0);
    check_lines("a\n\rb\n\r", "[a][b]", 5);
    check_lines("a\rb\r\n\r\nc\n", "[a][b][][c]", 9);
}
END_TEST

TEST(output_waits_for_the_newline_after_a_return) {
    check_lines("a\r\n\r\nb\r", "[a][]", 5);
    check_lines("a\r\r\n", "[a\r]", 4);
}
END_TEST
