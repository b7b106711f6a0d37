/* The most recent events of a rig, in time order and in fixed memory. */
#ifndef GR_BASE_TRACE_H
#define GR_BASE_TRACE_H

#include "base/text.h"
#include "base/transfer.h"

#define GR_TRACE_CAPACITY 2048

typedef enum gr_event_kind {
    GR_EVENT_TRANSFER,
    GR_EVENT_MMIO,
    GR_EVENT_PIN,
    GR_EVENT_OUTPUT,
    GR_EVENT_VIOLATION,
    GR_EVENT_NOTE
} gr_event_kind;

typedef struct gr_mmio_access {
    const gr_device *device;
    const gr_register *row;
    uint16_t value;
    bool is_write, by_firmware;
} gr_mmio_access;

typedef struct gr_event {
    gr_ns time_ns;
    gr_event_kind kind;
    union {
        gr_transfer transfer;
        gr_mmio_access mmio;
        struct {
            const char *owner, *name;
            bool level;
        } pin;
        char text[sizeof(gr_transfer)];
    };
} gr_event;

typedef struct gr_recorder gr_recorder;

typedef struct gr_trace {
    gr_recorder *recorder; /* keeps every event; usually NULL */
    uint64_t total;
    gr_event events[GR_TRACE_CAPACITY];
} gr_trace;

/* Makes room for an event and returns it to be filled in. A transfer is added when it ends, under its start time. */
gr_event *gr_trace_add(gr_trace *trace, gr_ns time_ns, gr_event_kind kind);
void gr_trace_add_text(gr_trace *trace, gr_ns time_ns, gr_event_kind kind, const char *text, size_t length);
void gr_trace_note(gr_trace *trace, gr_ns time_ns, const char *text);

static inline size_t gr_trace_count(const gr_trace *trace) {
    return trace->total < GR_TRACE_CAPACITY ? (size_t)trace->total : GR_TRACE_CAPACITY;
}

/* Index 0 is the oldest event that is still kept. */
static inline const gr_event *gr_trace_at(const gr_trace *trace, size_t index) {
    return &trace->events[(trace->total - gr_trace_count(trace) + index) % GR_TRACE_CAPACITY];
}

#endif
