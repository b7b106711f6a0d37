/* The most recent events of a rig, in time order and in fixed memory. */
#ifndef GR_BASE_TRACE_H
#define GR_BASE_TRACE_H

#include "base/events.h"

#define GR_TRACE_CAPACITY 2048

/* A lasting copy of one of the GR_TRACE_EVENTS. A transfer stands under the time of its start. */
typedef struct gr_trace_entry {
    gr_ns time_ns;
    gr_event_kind kind;
    union {
        gr_transfer transfer;
        gr_mmio_access mmio;
        gr_pin_change pin;
        char text[sizeof(gr_transfer)]; /* cut to fit; for a violation, its rule's name */
    };
} gr_trace_entry;

typedef struct gr_trace {
    gr_subscriber subscriber;
    uint64_t total; /* with those that are no longer kept */
    gr_trace_entry entries[GR_TRACE_CAPACITY];
} gr_trace;

/* Starts empty. */
void gr_trace_subscribe(gr_trace *trace, gr_events *events);

void gr_trace_entry_copy(gr_trace_entry *entry, const gr_event *event);

static inline size_t gr_trace_count(const gr_trace *trace) {
    return trace->total < GR_TRACE_CAPACITY ? (size_t)trace->total : GR_TRACE_CAPACITY;
}

/* Index 0 is the oldest event that is still kept. */
static inline const gr_trace_entry *gr_trace_at(const gr_trace *trace, size_t index) {
    return &trace->entries[(trace->total - gr_trace_count(trace) + index) % GR_TRACE_CAPACITY];
}

#endif
