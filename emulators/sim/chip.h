/* What every chip provides. A chip's own state struct starts with a gr_chip. */
#ifndef GR_SIM_CHIP_H
#define GR_SIM_CHIP_H

#include "sim/flash.h"
#include "sim/i2c.h"
#include "sim/option.h"
#include "sim/pin.h"
#include "sim/random.h"
#include "sim/register.h"
#include "sim/rule.h"
#include "sim/signal.h"

#define GR_CHIP_MAX_PINS 4
#define GR_CHIP_MAX_INPUTS 2

typedef struct gr_cell gr_cell;

typedef struct gr_pin_info {
    const char *name;
    bool idle_level; /* high for a pulled-up output, low for an input */
} gr_pin_info;

/* A chip whose register codes are addresses in the MCU's memory. */
typedef struct gr_mmio_target {
    uint16_t (*read)(gr_chip *chip, const gr_register *row);
    void (*write)(gr_chip *chip, const gr_register *row, uint16_t value);
} gr_mmio_target;

typedef struct gr_chip_type {
    const char *name;
    unsigned variant; /* one bit; selects rows in tables that a family shares */
    size_t state_size, options_offset;
    bool needs_cell;
    const gr_option_table *options;
    const gr_register_table *registers;
    const gr_rule_table *rules;
    gr_pin_info pins[GR_CHIP_MAX_PINS];     /* unused entries have no name */
    const char *inputs[GR_CHIP_MAX_INPUTS]; /* analogue, each of which may be wired to another chip's output */
    bool has_output;
    const gr_flash_type *flash; /* optional */
    const char *const *faults;  /* optional: kinds that strike inside the chip; ends with NULL */
    const char *enable_pin;     /* optional: the input that must be high for the chip to answer */
    const char *family;         /* optional: the name of the relative that has every register */

    /* A chip has the first, or the other two and an address. A part with none has no registers or peek. */
    const gr_mmio_target *mmio;
    const gr_i2c_target *target;
    const gr_i2c_framing *framing;

    uint8_t (*address)(const gr_chip *chip);      /* from the options alone */
    const char *(*conflict)(const gr_chip *chip); /* optional: why the options cannot go together */
    void (*start)(gr_chip *chip);                 /* once, when the options are in place */
    void (*reset)(gr_chip *chip);                 /* as after a dip in the supply */
    void (*options_changed)(gr_chip *chip);       /* optional */
    /* optional: whether the last of these bytes of a write could change a real chip for good */
    bool (*is_permanent)(const uint8_t *written, size_t count);
    uint32_t (*peek)(const gr_chip *chip, const gr_register *row);
    /* optional: what a gauge's charge register holds; negative while it has no figure */
    double (*reported_charge_pct)(const gr_chip *chip);
    /* optional: puts a gauge's estimate where a long rest of the cell would, and changes nothing else */
    void (*settle_estimate)(gr_chip *chip);
    bool (*has_unsaved_work)(const gr_chip *chip); /* optional: whether losing power now would lose something */
} gr_chip_type;

/* What the board gives a chip. */
typedef struct gr_chip_wiring {
    gr_clock *clock;
    gr_cell *cell;
    gr_signal *inputs[GR_CHIP_MAX_INPUTS]; /* NULL where unwired */
    gr_random random;
    void (*on_report)(void *context, const gr_report *report);
    bool (*fault_strikes)(void *context, unsigned fault);
    void *context;
} gr_chip_wiring;

/* Sees each register's value on its way to the bus, and may put another in its place. */
typedef struct gr_reply_tap {
    uint32_t (*pass)(struct gr_reply_tap *tap, const gr_chip *chip, const gr_register *row, uint32_t raw);
} gr_reply_tap;

struct gr_chip {
    const gr_chip_type *type;
    gr_chip_wiring wiring;
    gr_pin pins[GR_CHIP_MAX_PINS];
    gr_signal output;
    gr_ns bus_timeout_ns; /* it lets go of a stalled bus after this long, or GR_NEVER */
    gr_reply_tap *tap;    /* usually NULL */
};

/* The name of a field that this type needs and lacks, or NULL. */
const char *gr_chip_type_missing_field(const gr_chip_type *type);

/* chip points to type->state_size zeroed bytes. Set the options next, then call type->start. */
void gr_chip_init(gr_chip *chip, const gr_chip_type *type, const gr_chip_wiring *wiring);

/* rule indexes the chip's rule table. A rule that this variant lacks is not reported. */
void gr_chip_report(gr_chip *chip, unsigned rule, int32_t register_code, int64_t value);

/* Ask at each moment where the fault, an index into type->faults, could strike. */
static inline bool gr_chip_fault_strikes(const gr_chip *chip, unsigned fault) {
    return chip->wiring.fault_strikes(chip->wiring.context, fault);
}

/* Send what this returns, so that `check` can take an estimate through its range without waiting for it. */
static inline uint32_t gr_chip_reply(const gr_chip *chip, const gr_register *row, uint32_t raw) {
    return chip->tap ? chip->tap->pass(chip->tap, chip, row, raw) : raw;
}

static inline void *gr_chip_options(gr_chip *chip) { return (char *)chip + chip->type->options_offset; }

static inline gr_ns gr_chip_now_ns(const gr_chip *chip) { return chip->wiring.clock->now_ns; }

static inline const gr_register *gr_chip_register(const gr_chip *chip, int32_t code) {
    return gr_register_find(chip->type->registers, chip->type->variant, code);
}

#endif
