#include "bus/controller.h"

#define BITS_PER_BYTE 9 /* with the ACK */
#define RECOVERY_CLOCKS 9

/* How much longer than its own time-out a controller waits for another to finish. */
#define QUEUE_PATIENCE_NS GR_S

typedef struct {
    gr_bus *bus;
    uint32_t speed_hz;
    gr_ns bit_ns, timeout_ns;
} timing;

static timing timing_of(const gr_controller *controller) {
    gr_bus *bus = controller->bus;
    const uint32_t speed_hz = controller->own.speed_hz ? controller->own.speed_hz : bus->settings.speed_hz;
    return (timing){bus, speed_hz, (uint32_t)GR_S / speed_hz,
                    controller->own.timeout_ns ? controller->own.timeout_ns : bus->settings.timeout_ns};
}

static void leave_queue(gr_controller *controller) {
    gr_controller **link = &controller->bus->queue;
    while (*link && *link != controller) link = &(*link)->next_in_queue;
    if (*link) *link = controller->next_in_queue;
}

static bool acquire(gr_controller *controller, gr_ns timeout_ns) {
    gr_bus *bus = controller->bus;
    if (!bus->owner) {
        bus->owner = controller;
        return true;
    }
    gr_controller **link = &bus->queue;
    while (*link) link = &(*link)->next_in_queue;
    controller->next_in_queue = NULL;
    *link = controller;

    const gr_ns deadline_ns =
        timeout_ns == GR_NEVER ? GR_NEVER : gr_clock_after(bus->scheduler->clock, timeout_ns + QUEUE_PATIENCE_NS);
    while (bus->owner != controller && gr_bus_now_ns(bus) < deadline_ns) gr_scheduler_wait(bus->scheduler, deadline_ns);
    leave_queue(controller);
    return bus->owner == controller;
}

/* Hands over directly, so that firmware with no gap between transfers cannot starve the script. */
static void release(gr_bus *bus) {
    bus->owner = bus->queue;
    if (bus->owner) gr_scheduler_wake(bus->scheduler, bus->owner->task);
}

static bool await_scl(const timing *t) {
    gr_bus *bus = t->bus;
    if (!gr_bus_is_held(bus, &bus->scl)) return true;

    const gr_ns start_ns = gr_bus_now_ns(bus);
    const gr_ns deadline_ns = gr_clock_after(bus->scheduler->clock, t->timeout_ns);
    while (gr_bus_is_held(bus, &bus->scl) && gr_bus_now_ns(bus) < deadline_ns)
        gr_scheduler_wait(bus->scheduler, gr_ns_min(bus->scl.until_ns, deadline_ns));
    bus->transfer.stretch_ns += gr_bus_now_ns(bus) - start_ns;
    return !gr_bus_is_held(bus, &bus->scl);
}

/* Lets the time of one byte pass. An address byte has a START in front of it. */
static int clock_byte(const timing *t, bool with_start) {
    const int status = gr_bus_before_byte(t->bus);
    if (status != GR_I2C_OK) return status;
    if (!await_scl(t)) return t->bus->position == 0 ? GR_I2C_BUS_STUCK : GR_I2C_TIMEOUT;
    gr_scheduler_sleep(t->bus->scheduler, (BITS_PER_BYTE + (gr_ns)with_start) * t->bit_ns);
    return GR_I2C_OK;
}

static int send_address(const timing *t, unsigned address_byte) {
    const int status = clock_byte(t, true);
    if (status != GR_I2C_OK) return status;
    return gr_bus_address(t->bus, (uint8_t)address_byte, t->speed_hz) ? GR_I2C_OK : GR_I2C_NACK_ADDRESS;
}

static int write_part(const timing *t, const gr_i2c_frame *frame) {
    int status = send_address(t, (unsigned)frame->address << 1);
    for (size_t i = 0; status == GR_I2C_OK && i < frame->written_count; i++) {
        status = clock_byte(t, false);
        if (status == GR_I2C_OK && !gr_bus_write(t->bus, frame->written[i])) status = GR_I2C_NACK_DATA;
    }
    return status;
}

static int read_part(const timing *t, const gr_i2c_frame *frame, uint8_t *rx) {
    int status = send_address(t, (unsigned)frame->address << 1 | 1);
    for (size_t i = 0; status == GR_I2C_OK && i < frame->reply_count; i++) {
        status = clock_byte(t, false);
        if (status == GR_I2C_OK) rx[i] = gr_bus_read(t->bus);
    }
    if (status == GR_I2C_OK) gr_bus_offer_reply(t->bus, rx);
    return status;
}

int gr_controller_transfer(gr_controller *controller, uint8_t address, const uint8_t *tx, size_t tx_count, uint8_t *rx,
                           size_t rx_count) {
    const timing t = timing_of(controller);
    if (!acquire(controller, t.timeout_ns)) return GR_I2C_BUS_STUCK;

    const gr_i2c_frame frame = {address, tx, tx_count, NULL, rx_count};
    gr_bus_begin(t.bus, &frame, gr_scheduler_in_firmware(t.bus->scheduler));
    int status = tx_count > 0 || rx_count == 0 ? write_part(&t, &frame) : GR_I2C_OK;
    if (status == GR_I2C_OK && rx_count > 0) status = read_part(&t, &frame, rx);
    if (status == GR_I2C_OK && !await_scl(&t)) status = GR_I2C_TIMEOUT;

    /* The STOP. A transfer that never started takes this long too, so a retry loop moves time on. */
    gr_scheduler_sleep(t.bus->scheduler, t.bit_ns);
    gr_bus_end(t.bus, status);
    release(t.bus);
    return status;
}

int gr_controller_recover(gr_controller *controller) {
    const timing t = timing_of(controller);
    gr_bus *bus = t.bus;
    if (!acquire(controller, t.timeout_ns)) return GR_I2C_BUS_STUCK;

    const bool can_clock = await_scl(&t);
    gr_scheduler_sleep(bus->scheduler, (RECOVERY_CLOCKS + 1) * t.bit_ns);
    if (can_clock) bus->sda = (gr_held_line){0};
    gr_trace_note(bus->trace, gr_bus_now_ns(bus),
                  can_clock ? "bus recovery: nine clocks and a STOP" : "bus recovery failed: SCL is held low");
    release(bus);
    return can_clock ? GR_I2C_OK : GR_I2C_BUS_STUCK;
}

void gr_controller_abandon(gr_controller *controller) {
    gr_bus *bus = controller->bus;
    leave_queue(controller);
    if (bus->owner != controller) return;
    if (bus->active) gr_bus_end(bus, GR_I2C_CONTROLLER_RESET);
    release(bus);
}
