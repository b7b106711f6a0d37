#include "base/trace.h"

#include <stdio.h>
#include <string.h>

static gr_ns place_in_time_ns(const gr_event *event) {
    return event->kind == GR_EVENT_TRANSFER ? event->transfer.start_ns : event->time_ns;
}

/* Out of line, so that a transfer saves no registers for it. */
__attribute__((noinline)) static void copy_text(gr_trace_entry *entry, const gr_event *event) {
    if (event->kind == GR_EVENT_VIOLATION) {
        snprintf(entry->text, sizeof entry->text, "%s.%s", event->violation->owner,
                 event->violation->report.rule->name);
        return;
    }
    const size_t length = event->text.length < sizeof entry->text ? event->text.length : sizeof entry->text - 1;
    memcpy(entry->text, event->text.chars, length);
    entry->text[length] = '\0';
}

inline void gr_trace_entry_copy(gr_trace_entry *entry, const gr_event *event) {
    entry->time_ns = place_in_time_ns(event);
    entry->kind = event->kind;
    if (event->kind == GR_EVENT_TRANSFER) entry->transfer = *event->transfer.record;
    else if (event->kind == GR_EVENT_MMIO) entry->mmio = event->mmio;
    else if (event->kind == GR_EVENT_PIN) entry->pin = event->pin;
    else copy_text(entry, event);
}

static gr_trace_entry *slot(gr_trace *trace, uint64_t number) { return &trace->entries[number % GR_TRACE_CAPACITY]; }

/* A transfer arrives when it ends, and goes in front of what happened while it ran. */
static void keep(gr_subscriber *subscriber, const gr_event *event) {
    gr_trace *trace = (gr_trace *)subscriber;
    const gr_ns time_ns = place_in_time_ns(event);
    uint64_t number = trace->total++;
    const uint64_t oldest = trace->total - gr_trace_count(trace);
    for (; number > oldest && slot(trace, number - 1)->time_ns > time_ns; number--)
        *slot(trace, number) = *slot(trace, number - 1);
    gr_trace_entry_copy(slot(trace, number), event);
}

void gr_trace_subscribe(gr_trace *trace, gr_events *events) {
    trace->subscriber = (gr_subscriber){.on_event = keep, .kinds = GR_TRACE_EVENTS};
    trace->total = 0;
    gr_events_subscribe(events, &trace->subscriber);
}
