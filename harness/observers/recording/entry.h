/* What a test's process leaves in its spool. Pointers lead only to static tables, which a fork does not move. */
#ifndef GR_OBSERVERS_RECORDING_ENTRY_H
#define GR_OBSERVERS_RECORDING_ENTRY_H

#include "base/events.h"

#define GR_ENTRY_NAME_BYTES sizeof((gr_device){0}.name)

typedef enum gr_entry_kind {
    GR_ENTRY_NONE,      /* nothing was written from here on */
    GR_ENTRY_FAILURE,   /* int, an errno: the spool could not grow */
    GR_ENTRY_RIG,       /* no payload */
    GR_ENTRY_RIG_END,   /* no payload */
    GR_ENTRY_BEGIN,     /* gr_begin_entry */
    GR_ENTRY_STEP,      /* gr_step */
    GR_ENTRY_REWRITE,   /* the bytes that a hook put in place of the last ones read */
    GR_ENTRY_END,       /* gr_transfer, without its bytes */
    GR_ENTRY_RECOVERY,  /* gr_step */
    GR_ENTRY_HOLDS,     /* gr_holds */
    GR_ENTRY_MMIO,      /* gr_mmio_entry */
    GR_ENTRY_NEW_PIN,   /* gr_pin_entry */
    GR_ENTRY_PIN,       /* gr_pin_entry */
    GR_ENTRY_CELL,      /* gr_cell_entry */
    GR_ENTRY_VIOLATION, /* gr_violation_entry, cut after its message */
    GR_ENTRY_OUTPUT,    /* text */
    GR_ENTRY_NOTE,      /* text */
} gr_entry_kind;

/* The payload follows it. */
typedef struct gr_entry {
    gr_ns time_ns;
    uint32_t size_bytes;
    unsigned rig : 24, kind : 8;
} gr_entry;

typedef struct gr_chip_label {
    const gr_chip_type *type; /* NULL if there is no chip */
    char name[GR_ENTRY_NAME_BYTES];
} gr_chip_label;

typedef struct gr_begin_entry {
    gr_chip_label chip;
    uint8_t address;
    bool by_firmware;
} gr_begin_entry;

/* A gr_bus_step, packed. */
typedef struct gr_step {
    uint32_t bit_ns;
    uint8_t kind, byte;
    bool ack;
} gr_step;

typedef struct gr_mmio_entry {
    gr_chip_label chip;
    const gr_register *row;
    uint16_t value;
    bool is_write, by_firmware;
} gr_mmio_entry;

typedef struct gr_pin_entry {
    gr_chip_label chip;
    const char *name;
    bool level;
} gr_pin_entry;

typedef struct gr_cell_entry {
    unsigned number; /* from 1 */
    double voltage_mv, current_ma;
} gr_cell_entry;

typedef struct gr_violation_entry {
    const char *owner;
    const gr_rule *rule;
    bool by_firmware;
    char message[512];
} gr_violation_entry;

static inline const void *gr_entry_payload(const gr_entry *entry) { return entry + 1; }

/* From one entry to the next, which stays aligned. */
static inline size_t gr_entry_stride(size_t size_bytes) { return sizeof(gr_entry) + (size_bytes + 7) / 8 * 8; }

#endif
