#include "api/failure.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static gr_test_on_failure on_failure;
static const char *current_call;

/* Check takes no message above 4 KiB. */
static char message[3584];

void gr_api_set_handler(gr_test_on_failure handler) { on_failure = handler; }

void gr_api_start_message(const char *call) {
    current_call = call;
    message[0] = '\0';
}

static void append(const char *format, va_list arguments) {
    const size_t length = strlen(message);
    vsnprintf(message + length, sizeof message - length, format, arguments);
}

void gr_api_say(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    append(format, arguments);
    va_end(arguments);
}

const char *gr_api_message(void) { return message; }

void gr_api_fail(void) {
    if (!on_failure) {
        fprintf(stderr, "gaugerig: %s\n", message);
        exit(EXIT_FAILURE);
    }
    on_failure(message);
}

bool gr_api_refuse(const char *format, ...) {
    snprintf(message, sizeof message, "%s: ", current_call);
    va_list arguments;
    va_start(arguments, format);
    append(format, arguments);
    va_end(arguments);
    gr_api_fail();
    return false;
}
