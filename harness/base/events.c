#include "base/events.h"

#include <string.h>

void gr_events_subscribe(gr_events *events, gr_subscriber *subscriber) {
    subscriber->next = events->subscribers;
    events->subscribers = subscriber;
    events->wanted_kinds |= subscriber->kinds;
}

void gr_events_publish(const gr_events *events, const gr_event *event) {
    for (gr_subscriber *subscriber = events->subscribers; subscriber; subscriber = subscriber->next) {
        if (subscriber->kinds & GR_EVENTS(event->kind)) subscriber->on_event(subscriber, event);
    }
}

void gr_emit_note(const gr_events *events, const char *text) {
    GR_EMIT(events, GR_EVENT_NOTE, .text = {text, strlen(text)});
}
