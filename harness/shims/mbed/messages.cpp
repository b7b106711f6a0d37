// Errors, debug lines and traces.
#include <cstdarg>
#include <cstdlib>

#include "mbed-trace/mbed_trace.h"
#include "platform/mbed_assert.h"
#include "platform/mbed_debug.h"

#define PRINT_ARGUMENTS(stream, format)                                                                                \
    do {                                                                                                               \
        va_list arguments;                                                                                             \
        va_start(arguments, format);                                                                                   \
        vfprintf(stream, format, arguments);                                                                           \
        va_end(arguments);                                                                                             \
    } while (false)

static bool is_tracing;

void error(const char *format, ...) {
    PRINT_ARGUMENTS(stderr, format);
    abort();
}

void debug(const char *format, ...) { PRINT_ARGUMENTS(stderr, format); }

void debug_if(int condition, const char *format, ...) {
    if (condition) PRINT_ARGUMENTS(stderr, format);
}

int mbed_trace_init() {
    is_tracing = true;
    return 0;
}

void gr_mbed_trace(const char *level, const char *group, const char *format, ...) {
    if (!is_tracing) return;
    printf("[%s][%-4s]: ", level, group);
    PRINT_ARGUMENTS(stdout, format);
    putchar('\n');
}

// The buffers take turns, so that one line can show several arrays.
char *mbed_trace_array(const uint8_t *bytes, uint16_t count) {
    static char buffers[4][128];
    static unsigned turn;
    char *text = buffers[turn++ % 4];
    char *end = text;
    *end = '\0';
    for (size_t i = 0; i < count && i < sizeof buffers[0] / 3; i++)
        end += snprintf(end, 4, i ? ":%02x" : "%02x", bytes[i]);
    return text;
}
