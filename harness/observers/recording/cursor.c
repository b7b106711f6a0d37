#include "observers/recording/cursor.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/memory.h"

#define BUFFER_BYTES ((size_t)1 << 16)

gr_cursor gr_cursor_open(const gr_span *span) { return (gr_cursor){.span = *span, .offset = span->start_offset}; }

void gr_cursor_close(gr_cursor *cursor) { free(cursor->buffer); }

static const gr_entry *fetch(gr_cursor *cursor, size_t size_bytes) {
    if (!cursor->buffer || cursor->offset + size_bytes > cursor->buffer_offset + cursor->filled_bytes) {
        if (!cursor->buffer || size_bytes > cursor->capacity_bytes) {
            cursor->capacity_bytes = BUFFER_BYTES + size_bytes;
            cursor->buffer = gr_resize(cursor->buffer, cursor->capacity_bytes);
        }
        const ssize_t count = pread(cursor->span.fd, cursor->buffer, cursor->capacity_bytes, (off_t)cursor->offset);
        if (count < 0) cursor->error = errno;
        cursor->buffer_offset = cursor->offset;
        cursor->filled_bytes = count < 0 ? 0 : (size_t)count;
        if (cursor->filled_bytes < size_bytes) return NULL;
    }
    return (const gr_entry *)(cursor->buffer + (cursor->offset - cursor->buffer_offset));
}

static const gr_entry *next_of_any_rig(gr_cursor *cursor) {
    const gr_entry *entry = cursor->offset < cursor->span.end_offset ? fetch(cursor, sizeof *entry) : NULL;
    if (!entry || entry->kind == GR_ENTRY_NONE) return NULL;
    const size_t stride_bytes = gr_entry_stride(entry->size_bytes);
    entry = fetch(cursor, stride_bytes);
    if (entry) cursor->offset += stride_bytes;
    return entry;
}

const gr_entry *gr_cursor_next(gr_cursor *cursor) {
    const gr_entry *entry = next_of_any_rig(cursor);
    while (entry && entry->rig != cursor->span.rig) entry = next_of_any_rig(cursor);
    return entry;
}

int gr_find_spans(int fd, gr_span **spans, size_t *count) {
    gr_cursor cursor = gr_cursor_open(&(gr_span){.fd = fd, .end_offset = SIZE_MAX});
    *spans = NULL;
    *count = 0;
    for (const gr_entry *entry = next_of_any_rig(&cursor); entry; entry = next_of_any_rig(&cursor)) {
        if (entry->kind == GR_ENTRY_FAILURE) cursor.error = *(const int *)gr_entry_payload(entry);
        if (entry->kind == GR_ENTRY_RIG) {
            *spans = gr_resize(*spans, (*count + 1) * sizeof **spans);
            (*spans)[(*count)++] = (gr_span){.fd = fd, .rig = entry->rig, .start_offset = cursor.offset};
        }
        if (entry->rig >= *count) continue;
        gr_span *span = &(*spans)[entry->rig];
        span->end_ns = entry->time_ns;

        /* All rigs end with their test, so that entry would stretch every span over the later ones. */
        if (entry->kind != GR_ENTRY_RIG_END) span->end_offset = cursor.offset;
    }
    gr_cursor_close(&cursor);
    return cursor.error;
}
