#include "base/trace.h"

#include <string.h>

#include "observers/recording/recorder.h"

static gr_event *slot(gr_trace *trace, uint64_t number) { return &trace->events[number % GR_TRACE_CAPACITY]; }

gr_event *gr_trace_add(gr_trace *trace, gr_ns time_ns, gr_event_kind kind) {
    uint64_t number = trace->total++;
    const uint64_t oldest = trace->total - gr_trace_count(trace);
    for (; number > oldest && slot(trace, number - 1)->time_ns > time_ns; number--)
        *slot(trace, number) = *slot(trace, number - 1);

    gr_event *event = slot(trace, number);
    event->time_ns = time_ns;
    event->kind = kind;
    return event;
}

void gr_trace_add_text(gr_trace *trace, gr_ns time_ns, gr_event_kind kind, const char *text, size_t length) {
    gr_event *event = gr_trace_add(trace, time_ns, kind);
    if (trace->recorder) gr_record_text(trace->recorder, kind, text, length);
    if (length >= sizeof event->text) length = sizeof event->text - 1;
    memcpy(event->text, text, length);
    event->text[length] = '\0';
}

void gr_trace_note(gr_trace *trace, gr_ns time_ns, const char *text) {
    gr_trace_add_text(trace, time_ns, GR_EVENT_NOTE, text, strlen(text));
}
