/*
 * The two wires, a byte at a time: who answers, which faults strike, and the events that this makes.
 * Nothing here waits. A controller supplies the timing.
 */
#ifndef GR_BUS_BUS_H
#define GR_BUS_BUS_H

#include "base/scheduler.h"
#include "base/trace.h"
#include "bus/fault.h"

#define GR_BUS_MAX_DEVICES 16

typedef struct gr_controller gr_controller;

typedef struct gr_bus_settings {
    uint32_t speed_hz;
    gr_ns timeout_ns; /* the longest stretch that a controller sits out */
} gr_bus_settings;

typedef struct gr_held_line {
    gr_ns until_ns;
    const gr_fault *fault; /* clearing it lets go; NULL when a chip holds the line of its own accord */
} gr_held_line;

/* May change the reply in place, and returns true if it did. */
typedef bool (*gr_reply_hook)(void *context, const gr_transfer *transfer, uint8_t *reply);

/* Real wires. The rig's chips then only listen, for the sake of their rules. Each call returns a GR_I2C_ code. */
typedef struct gr_bus_wire {
    int (*address)(struct gr_bus_wire *wire, uint8_t address_byte);
    int (*write)(struct gr_bus_wire *wire, uint8_t byte);
    int (*read)(struct gr_bus_wire *wire, uint8_t *byte);
    int (*stop)(struct gr_bus_wire *wire);
    int (*recover)(struct gr_bus_wire *wire);
} gr_bus_wire;

typedef struct gr_bus {
    gr_scheduler *scheduler;
    gr_clock *clock; /* the scheduler's */
    gr_events *events;
    gr_bus_settings settings;
    gr_device *devices[GR_BUS_MAX_DEVICES];
    size_t device_count;
    gr_fault *armed;
    gr_held_line scl, sda;
    gr_reply_hook on_reply;
    void *on_reply_context;
    gr_controller *owner, *queue;
    gr_bus_wire *wire; /* usually NULL */

    /* The transfer under way. */
    bool active;
    gr_ns start_ns;
    gr_transfer transfer;
    gr_device *device;
    gr_fault *aimed;
    size_t position;
    int wire_error;                         /* worse than a NACK; it ends the transfer */
    gr_device *targets[GR_BUS_MAX_DEVICES]; /* those that took the address */
    size_t target_count;
} gr_bus;

void gr_bus_init(gr_bus *bus, gr_scheduler *scheduler, gr_events *events);
gr_device *gr_bus_device_at(const gr_bus *bus, uint8_t address);

void gr_bus_arm(gr_bus *bus, gr_fault *fault);
void gr_bus_clear_fault(gr_bus *bus, gr_fault *fault);

/* Clocks have made the target that held SDA let go. */
void gr_bus_free_sda(gr_bus *bus);

/* Opens the record of a transfer and aims the armed faults at it. */
void gr_bus_begin(gr_bus *bus, const gr_i2c_frame *frame, bool by_firmware);

/* For a write whose bytes are not known yet. The other calls follow as its register, and then its direction, show. */
void gr_bus_begin_unplanned(gr_bus *bus, uint8_t address, bool by_firmware);
void gr_bus_name_register(gr_bus *bus, int32_t code);
void gr_bus_plan_late(gr_bus *bus, const gr_i2c_frame *frame);

/* Call before each byte. Faults that take a line or the controller strike here. Returns a GR_I2C_ code. */
int gr_bus_before_byte(gr_bus *bus);

/* The first two return the ACK. */
bool gr_bus_address(gr_bus *bus, uint8_t address_byte, uint32_t speed_hz);
bool gr_bus_write(gr_bus *bus, uint8_t byte);
uint8_t gr_bus_read(gr_bus *bus);

/* Offers the whole reply to the hook. */
void gr_bus_offer_reply(gr_bus *bus, uint8_t *reply);

/* Returns the status, unless the wires have given a worse one. */
int gr_bus_end(gr_bus *bus, int status);

/* The transfer under way, as far as it has come. */
static inline gr_trace_entry gr_bus_unfinished_entry(const gr_bus *bus) {
    return (gr_trace_entry){bus->start_ns, GR_EVENT_TRANSFER, .transfer = bus->transfer};
}

static inline gr_ns gr_bus_now_ns(const gr_bus *bus) { return bus->clock->now_ns; }

static inline bool gr_bus_is_held(const gr_bus *bus, const gr_held_line *line) {
    return line->until_ns > gr_bus_now_ns(bus);
}

/* Nothing stands in the way of the next byte. */
static inline bool gr_bus_is_calm(const gr_bus *bus) {
    return !bus->aimed && !bus->wire_error && !gr_bus_is_held(bus, &bus->sda) && !gr_bus_is_held(bus, &bus->scl);
}

/* Whatever a chip sees wrong in such a transfer is not the controller's doing. */
static inline bool gr_bus_is_disturbed(const gr_bus *bus) {
    const unsigned only_delays = 1U << GR_FAULT_STRETCH | 1U << GR_FAULT_STUCK_SCL;
    return bus->active && ((bus->transfer.fault_kinds & ~only_delays) ||
                           (bus->transfer.status != GR_I2C_IN_PROGRESS && bus->transfer.status != GR_I2C_OK));
}

#endif
