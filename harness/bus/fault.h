/* An armed fault, and the choice of which transfer and byte it hits. bus.c carries it out. */
#ifndef GR_BUS_FAULT_H
#define GR_BUS_FAULT_H

#include "base/transfer.h"

typedef enum gr_fault_kind {
    GR_FAULT_NACK_ADDRESS,
    GR_FAULT_NACK_DATA,
    GR_FAULT_BAD_CRC,
    GR_FAULT_FLIP_BIT,
    GR_FAULT_ALL_ONES,
    GR_FAULT_STRETCH,
    GR_FAULT_STUCK_SDA,
    GR_FAULT_STUCK_SCL,
    GR_FAULT_LOST_WRITE,
    GR_FAULT_LOST_ACK,
    GR_FAULT_ARBITRATION_LOST,
    GR_FAULT_CHIP_RESET,
    GR_FAULT_CONTROLLER_RESET,
    GR_FAULT_IN_CHIP, /* one that the chip lists itself; it has no name here, and never reaches the bus */
} gr_fault_kind;

/* By gr_fault_kind; ends with NULL. */
extern const char *const gr_fault_kind_names[];

#define GR_UNLIMITED UINT64_MAX
#define GR_USUAL_BYTE (-1)

typedef struct gr_fault_spec {
    gr_fault_kind kind;
    unsigned chip_fault;
    const gr_device *device; /* NULL for any */
    int32_t register_code;   /* GR_NO_REGISTER for any */
    gr_access direction;
    uint64_t nth, times;
    double rate;
    int32_t byte; /* position on the wire, where 0 is the first address byte; or GR_USUAL_BYTE */
    unsigned bit;
    gr_ns duration_ns; /* how long a line is held, or for other kinds how long the fault lasts; or GR_NEVER */
} gr_fault_spec;

typedef struct gr_fault {
    gr_fault_spec spec;
    gr_random random;
    uint64_t matched_count, fired_count;
    gr_ns expires_ns;
    size_t position; /* in the transfer that it is aimed at */
    struct gr_fault *next_armed, *next_aimed;
} gr_fault;

/* A transfer that arrives byte by byte is planned in stages: from its address, its register, and then its direction. */
typedef enum gr_plan_stage { GR_PLAN_WHOLE, GR_PLAN_EARLY, GR_PLAN_NAMED, GR_PLAN_LATE } gr_plan_stage;

/* What is known of a transfer. */
typedef struct gr_transfer_plan {
    const gr_device *device;
    gr_i2c_meaning meaning;
    size_t written_count, reply_count;
    gr_plan_stage stage;
    size_t position; /* the bytes before this one have passed */
} gr_transfer_plan;

/* Hits the next transfer once, at its usual byte. */
gr_fault_spec gr_fault_spec_default(gr_fault_kind kind);

/* True if the fault is to hit this transfer; fault->position then says where. */
bool gr_fault_aim(gr_fault *fault, const gr_transfer_plan *plan);

/* Counts a chance to strike, and says whether nth and rate take it. */
bool gr_fault_takes_chance(gr_fault *fault);
void gr_fault_count_hit(gr_fault *fault, gr_ns now_ns);

static inline bool gr_fault_is_spent(const gr_fault *fault, gr_ns now_ns) {
    return fault->fired_count >= fault->spec.times || now_ns >= fault->expires_ns;
}

static inline bool gr_fault_holds_a_line(gr_fault_kind kind) {
    return kind == GR_FAULT_STRETCH || kind == GR_FAULT_STUCK_SDA || kind == GR_FAULT_STUCK_SCL;
}

#endif
