/* A list of callbacks. Each listener owns its node, so nothing is allocated. */
#ifndef GR_SIM_LISTENER_H
#define GR_SIM_LISTENER_H

typedef struct gr_listener {
    void (*notify)(void *context);
    void *context;
    struct gr_listener *next;
} gr_listener;

void gr_listener_add(gr_listener **list, gr_listener *listener, void (*notify)(void *context), void *context);
void gr_listener_remove(gr_listener **list, const gr_listener *listener);

/* In the order they were added. */
void gr_listener_notify_all(const gr_listener *list);

#endif
