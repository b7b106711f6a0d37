/* How a failure reaches the test. The handler may not return, so hold nothing that needs freeing across these calls. */
#ifndef GR_API_FAILURE_H
#define GR_API_FAILURE_H

#include "gaugerig/test.h"

void gr_api_set_handler(gr_test_on_failure handler);

/* Starts an empty message. A refusal will name this call. */
void gr_api_start_message(const char *call);
__attribute__((format(printf, 1, 2))) void gr_api_say(const char *format, ...);
const char *gr_api_message(void);

/* Hands the message to the test. */
void gr_api_fail(void);

/* Fails the test for a bad argument, and returns false. */
__attribute__((format(printf, 1, 2))) bool gr_api_refuse(const char *format, ...);

#endif
