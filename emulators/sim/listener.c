#include "sim/listener.h"

void gr_listener_add(gr_listener **list, gr_listener *listener, void (*notify)(void *context), void *context) {
    *listener = (gr_listener){.notify = notify, .context = context};
    while (*list) list = &(*list)->next;
    *list = listener;
}

void gr_listener_remove(gr_listener **list, const gr_listener *listener) {
    while (*list && *list != listener) list = &(*list)->next;
    if (*list) *list = listener->next;
}

void gr_listener_notify_all(const gr_listener *list) {
    for (; list; list = list->next) list->notify(list->context);
}
