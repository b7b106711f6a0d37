/* The system work queue. It runs on the application's stack, whenever the application waits. */
#include "shim.h"

static struct k_work *queue; /* earliest first */
static const struct k_work *running;

/* The link that points to the work, or else the one that ends the queue. */
static struct k_work **link_to(const struct k_work *work) {
    struct k_work **link = &queue;
    while (*link && *link != work) link = &(*link)->next;
    return link;
}

static void dequeue(const struct k_work *work) {
    struct k_work **link = link_to(work);
    if (*link) *link = (*link)->next;
}

static int enqueue(struct k_work *work, k_timeout_t delay) {
    /* Reading the clock lets interrupts in, so it comes before any look at the queue. */
    const uint64_t due_us = delay.ticks == 0 ? gr_now_us() : gr_zephyr_deadline_us(delay);
    if (*link_to(work)) return 0;
    struct k_work **link = &queue;
    while (*link && (*link)->due_us <= due_us) link = &(*link)->next;
    work->due_us = due_us;
    work->next = *link;
    *link = work;
    return work == running && delay.ticks == 0 ? 2 : 1;
}

static uint64_t next_due_us(void) {
    return !queue || running || k_is_in_isr() || gr_zephyr_any_mutex_locked() ? GR_FOREVER : queue->due_us;
}

static void run_first(void) {
    struct k_work *work = queue;
    queue = work->next;
    running = work;
    work->handler(work);
    running = NULL;
}

bool gr_zephyr_wait(const unsigned *count, uint64_t deadline_us) {
    for (;;) {
        const uint64_t now_us = gr_now_us();
        const uint64_t due_us = next_due_us();
        if (queue && due_us <= now_us) run_first();
        else if (*count) return true;
        else if (now_us >= deadline_us) return false;
        else gr_sleep_us(MIN(due_us, deadline_us) - now_us);
    }
}

void k_work_init(struct k_work *work, k_work_handler_t handler) {
    dequeue(work);
    *work = (struct k_work){.handler = handler};
}

int k_work_submit(struct k_work *work) { return enqueue(work, K_NO_WAIT); }

void k_work_init_delayable(struct k_work_delayable *delayable, k_work_handler_t handler) {
    k_work_init(&delayable->work, handler);
}

struct k_work_delayable *k_work_delayable_from_work(struct k_work *work) {
    return CONTAINER_OF(work, struct k_work_delayable, work);
}

int k_work_schedule(struct k_work_delayable *delayable, k_timeout_t delay) { return enqueue(&delayable->work, delay); }

int k_work_reschedule(struct k_work_delayable *delayable, k_timeout_t delay) {
    dequeue(&delayable->work);
    return enqueue(&delayable->work, delay);
}

int k_work_cancel_delayable(struct k_work_delayable *delayable) {
    dequeue(&delayable->work);
    return running == &delayable->work;
}
