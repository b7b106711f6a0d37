/* The decoded log: a rig's events in the order in which they began, in one of two styles. */
#ifndef GR_OBSERVERS_RECORDING_LOG_H
#define GR_OBSERVERS_RECORDING_LOG_H

#include <stdio.h>

#include "observers/recording/whole_transfer.h"

typedef struct gr_log_style {
    const char *first_line;
    void (*test)(FILE *file, const char *name, size_t length);
    void (*rig)(FILE *file, unsigned number);
    void (*transfer)(FILE *file, const gr_whole_transfer *whole);
    void (*entry)(FILE *file, const gr_entry *entry); /* passes over the kinds that are not events */
} gr_log_style;

extern const gr_log_style gr_text_log, gr_json_log;

void gr_log_add_rig(FILE *file, const gr_log_style *style, const gr_span *span);

#endif
