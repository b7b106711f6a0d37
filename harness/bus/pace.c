#include "bus/pace.h"

/* How much longer than its own time-out a controller waits for another to finish. */
#define QUEUE_PATIENCE_NS GR_S

static void leave_queue(gr_controller *controller) {
    gr_controller **link = &controller->bus->queue;
    while (*link && *link != controller) link = &(*link)->next_in_queue;
    if (*link) *link = controller->next_in_queue;
}

bool gr_pace_acquire(const gr_pace *pace) {
    gr_controller *controller = pace->controller;
    gr_bus *bus = pace->bus;
    if (!bus->owner) {
        bus->owner = controller;
        return true;
    }
    gr_controller **link = &bus->queue;
    while (*link) link = &(*link)->next_in_queue;
    controller->next_in_queue = NULL;
    *link = controller;

    const gr_ns deadline_ns =
        pace->timeout_ns == GR_NEVER ? GR_NEVER : gr_clock_after(bus->clock, pace->timeout_ns + QUEUE_PATIENCE_NS);
    while (bus->owner != controller && gr_bus_now_ns(bus) < deadline_ns) gr_scheduler_wait(bus->scheduler, deadline_ns);
    leave_queue(controller);
    return bus->owner == controller;
}

/* Hands over directly, so that firmware with no gap between transfers cannot starve the script. */
void gr_pace_release(gr_controller *controller) {
    gr_bus *bus = controller->bus;
    leave_queue(controller); /* it may have been handed the bus, and reset before it woke */
    if (bus->owner != controller) return;
    bus->owner = bus->queue;
    if (bus->owner) gr_scheduler_wake(bus->scheduler, bus->owner->task);
}

static inline void wait_for_line(gr_bus *bus, const gr_held_line *line, gr_ns limit_ns) {
    const gr_ns deadline_ns = gr_clock_after(bus->clock, limit_ns);
    while (gr_bus_is_held(bus, line) && gr_bus_now_ns(bus) < deadline_ns)
        gr_scheduler_wait(bus->scheduler, gr_ns_min(line->until_ns, deadline_ns));
}

bool gr_pace_sit_out(const gr_pace *pace, const gr_held_line *line) {
    gr_bus *bus = pace->bus;
    const gr_controller *controller = pace->controller;
    const gr_ns start_ns = gr_bus_now_ns(bus);
    if (pace->timeout_ns == GR_NEVER && controller->on_hang) {
        wait_for_line(bus, line, GR_HANG_NS);
        if (gr_bus_is_held(bus, line)) controller->on_hang(controller->task->context);
    }
    wait_for_line(bus, line, pace->timeout_ns);
    if (line == &bus->scl) bus->transfer.stretch_ns += gr_bus_now_ns(bus) - start_ns;
    return !gr_bus_is_held(bus, line);
}

int gr_pace_clear_way(const gr_pace *pace) {
    gr_bus *bus = pace->bus;
    const int status = gr_bus_before_byte(bus);
    const bool sat_out =
        status == GR_I2C_BUS_STUCK && pace->controller->waits_for_sda && gr_pace_await(pace, &bus->sda);
    if (status != GR_I2C_OK && !sat_out) return status;
    if (!gr_pace_await(pace, &bus->scl)) return bus->position == 0 ? GR_I2C_BUS_STUCK : GR_I2C_TIMEOUT;
    return GR_I2C_OK;
}

void gr_pace_stop(const gr_pace *pace) {
    gr_bus *bus = pace->bus;
    gr_scheduler_sleep(bus->scheduler, pace->bit_ns);
    GR_EMIT(bus->events, GR_EVENT_STEP, .step = {.kind = GR_STEP_STOP});
}
