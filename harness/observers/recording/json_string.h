/* Any bytes as a JSON string. */
#ifndef GR_OBSERVERS_RECORDING_JSON_STRING_H
#define GR_OBSERVERS_RECORDING_JSON_STRING_H

#include <stdio.h>

/* Each byte that is not part of valid UTF-8 becomes U+FFFD. */
void gr_put_json_string(FILE *file, const char *text, size_t length);

#endif
