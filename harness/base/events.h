/* All that happens on a rig, as one stream. Whoever emits an event does not know who listens. */
#ifndef GR_BASE_EVENTS_H
#define GR_BASE_EVENTS_H

#include "base/transfer.h"
#include "base/violation.h"

typedef enum gr_event_kind {
    /* What a person would read in a trace. */
    GR_EVENT_TRANSFER,   /* transfer: it has ended */
    GR_EVENT_MMIO,       /* mmio */
    GR_EVENT_PIN,        /* pin */
    GR_EVENT_OUTPUT,     /* text: a line that firmware printed */
    GR_EVENT_VIOLATION,  /* violation */
    GR_EVENT_CHIP_FAULT, /* text: a fault struck inside a chip; those on the bus are part of their transfer */
    GR_EVENT_NOTE,       /* text */

    /* The detail on the wires. */
    GR_EVENT_TRANSFER_START, /* transfer: only its address is known */
    GR_EVENT_STEP,           /* step */
    GR_EVENT_REWRITE,        /* reply: what a hook put in place of the bytes that were read */
    GR_EVENT_RECOVERY,       /* recovery_bit_ns: nine clocks and a STOP have ended */
    GR_EVENT_HOLDS,          /* holds: they may have changed */

    /* What else firmware does. */
    GR_EVENT_BOOT,    /* it has no member */
    GR_EVENT_MCU_PIN, /* mcu_pin: an output has been set to another level, or for the first time */
    GR_EVENT_MESSAGE, /* message: a write is starting, to an address that no chip has */

    /* The rig and its parts. */
    GR_EVENT_NEW_CELL, /* cell */
    GR_EVENT_CELL,     /* cell: its load or its parameters have changed */
    GR_EVENT_NEW_CHIP, /* device: it has not started yet */
    GR_EVENT_RIG_END,  /* transfer: the one that is cut short, if its record is not NULL */
} gr_event_kind;

/* Sets of kinds. */
#define GR_EVENTS(kind) (1U << (kind))
#define GR_TRACE_EVENTS (GR_EVENTS(GR_EVENT_TRANSFER_START) - 1)
#define GR_ALL_EVENTS (~0U)

typedef struct gr_mmio_access {
    const gr_device *device;
    const gr_register *row;
    uint16_t value;
    bool is_write, by_firmware;
} gr_mmio_access;

typedef struct gr_pin_change {
    const gr_device *device;
    const char *name;
    bool level;
} gr_pin_change;

typedef enum gr_step_kind { GR_STEP_ADDRESS, GR_STEP_WRITE, GR_STEP_READ, GR_STEP_STOP } gr_step_kind;

/* A byte or a STOP, when its last bit is over. */
typedef struct gr_bus_step {
    gr_step_kind kind;
    uint8_t byte;
    bool ack;
    uint32_t speed_hz; /* given with an address, for the steps up to the next one */
} gr_bus_step;

/* Until when each line is held low. */
typedef struct gr_holds {
    gr_ns scl_until_ns, sda_until_ns;
} gr_holds;

/* Texts, records and replies last only while the event is being handed round. Parts last as long as the rig. */
typedef struct gr_event {
    gr_event_kind kind;
    gr_ns time_ns;
    union {
        struct {
            const gr_transfer *record;
            gr_ns start_ns;
        } transfer;
        struct {
            const char *chars;
            size_t length;
        } text;
        struct {
            const uint8_t *bytes;
            size_t count;
        } reply;
        struct {
            const gr_cell *model;
            unsigned number; /* from 1 */
        } cell;
        struct {
            unsigned number;
            bool level;
        } mcu_pin;
        const gr_i2c_frame *message;
        gr_mmio_access mmio;
        gr_pin_change pin;
        const gr_violation *violation;
        gr_bus_step step;
        gr_ns recovery_bit_ns;
        gr_holds holds;
        const gr_device *device;
    };
} gr_event;

/* The first member of a listener's own state. It may be called on firmware's stack, and must not change the rig. */
typedef struct gr_subscriber {
    void (*on_event)(struct gr_subscriber *subscriber, const gr_event *event);
    unsigned kinds;
    struct gr_subscriber *next;
} gr_subscriber;

typedef struct gr_events {
    const gr_clock *clock;
    gr_subscriber *subscribers; /* the newest first */
    unsigned wanted_kinds;
} gr_events;

/* It lasts until the rig ends, or is put back to a checkpoint from before. */
void gr_events_subscribe(gr_events *events, gr_subscriber *subscriber);

void gr_events_publish(const gr_events *events, const gr_event *event);

/* Takes the event's member as a designated initializer. A kind that nobody wants costs one test. */
#define GR_EMIT(events, event_kind, ...)                                                                               \
    do {                                                                                                               \
        if ((events)->wanted_kinds & GR_EVENTS(event_kind))                                                            \
            gr_events_publish(events, &(gr_event){event_kind, (events)->clock->now_ns, __VA_ARGS__});                  \
    } while (0)

void gr_emit_note(const gr_events *events, const char *text);

#endif
