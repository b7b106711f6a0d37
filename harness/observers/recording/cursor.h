/* Reads a spool back, one rig at a time, though a test may have run its rigs by turns. */
#ifndef GR_OBSERVERS_RECORDING_CURSOR_H
#define GR_OBSERVERS_RECORDING_CURSOR_H

#include "observers/recording/entry.h"

/* The part of a spool in which one rig's entries lie. */
typedef struct gr_span {
    int fd;
    unsigned rig;
    size_t start_offset, end_offset;
    gr_ns end_ns;
} gr_span;

typedef struct gr_cursor {
    gr_span span;
    size_t offset; /* of the next entry */
    char *buffer;
    size_t buffer_offset, filled_bytes, capacity_bytes;
    int error;
} gr_cursor;

/* Returns 0, or an errno if the spool is not whole. The caller frees the spans either way. */
int gr_find_spans(int fd, gr_span **spans, size_t *count);

gr_cursor gr_cursor_open(const gr_span *span);
void gr_cursor_close(gr_cursor *cursor);

/* NULL at the end. The entry lasts until the next call. */
const gr_entry *gr_cursor_next(gr_cursor *cursor);

#endif
