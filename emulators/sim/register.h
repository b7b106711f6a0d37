/* A chip's register table. Lua names, trace decoding, check, replay and the reference pages all come from it. */
#ifndef GR_SIM_REGISTER_H
#define GR_SIM_REGISTER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct gr_chip gr_chip;

typedef enum gr_access { GR_READ = 1, GR_WRITE = 2, GR_READ_WRITE = GR_READ | GR_WRITE } gr_access;

/* Neither list starts at 0, so that a row which leaves one out can be told. */
typedef enum gr_register_kind {
    GR_SETTING = 1, /* the host writes it, and the chip keeps it */
    GR_MEASUREMENT, /* the present value of a quantity, measured or estimated */
    GR_HISTORY,     /* an earlier value: an extreme, or a total over the chip's life */
    GR_STATUS,      /* flags, a state or a count that the chip keeps up to date */
    GR_COMMAND,     /* a write makes the chip do something */
    GR_IDENTITY,    /* the same published value in every part */
    GR_FACTORY,     /* fixed in a part, but not known until it is read */
    GR_WINDOW,      /* shows data that is kept elsewhere, such as in flash */
    GR_REGISTER_KIND_END,
} gr_register_kind;

/* Current and accumulated charge are positive into the cell. */
typedef enum gr_quantity {
    GR_CELL_VOLTAGE_MV = 1,
    GR_CELL_CURRENT_MA,
    GR_CELL_TEMPERATURE_C,
    GR_STATE_OF_CHARGE_PCT,
    GR_ACCUMULATED_CHARGE_MAH,
    GR_REMAINING_CAPACITY_MAH,
    GR_FULL_CAPACITY_MAH,
    GR_HEALTH_PCT, /* the full capacity as a share of the design capacity */
    GR_TIME_TO_EMPTY_MIN,
    GR_TIME_TO_FULL_MIN,
    GR_RESISTANCE_MOHM,
    GR_SCALED_RESISTANCE_MOHM, /* referred to 25 C, and multiplied by a factor that the gauge learns */
    GR_AMBIENT_TEMPERATURE_C,
    GR_DIE_TEMPERATURE_C,
    GR_CHARGER_CURRENT_MA, /* what a charger supplies to the cell and its loads together */
    GR_INPUT_0_MV,
    GR_INPUT_1_MV,
    GR_QUANTITY_END,
} gr_quantity;

/* Each stands in a row in place of the kind. */
#define GR_MEASURES(what, step) GR_MEASUREMENT, .quantity = (what), .scale = (step)
#define GR_RECORDS(what, step) GR_HISTORY, .quantity = (what), .scale = (step)

enum {
    GR_SIGNED = 1 << 0,
    GR_OR_ZERO = 1 << 1,      /* 0 is valid as well as min..max */
    GR_OR_ALL_ONES = 1 << 2,  /* and so is 0xFF...F */
    GR_COMPUTED = 1 << 3,     /* has no fixed reset value */
    GR_BITS_ON_READ = 1 << 4, /* the bit names do not apply to what is written */
    GR_VARIES = 1 << 5,       /* a setting that the host or the chip changes in normal use */
    GR_MUTES_BUS = 1 << 6,    /* a setting that can make the chip ignore its address */
    GR_UPPER_PART = 1 << 7,   /* the next higher bits of the row before, whose quantity and scale cover both */
    GR_FIRST_CHIP_FLAG = 1 << 8,
};

#define GR_NAMED_BIT_COUNT 16

typedef struct gr_register {
    int32_t code; /* a command, or an address in memory */
    const char *name;
    gr_access access;
    gr_register_kind kind;
    const char *unit; /* NULL for codes and bit fields */
    uint32_t reset;
    int32_t min, max; /* valid writes; both 0 allows anything */
    unsigned flags;
    unsigned variants;                                  /* chip variants that have this row; 0 is all */
    uint8_t size_bytes;                                 /* 0 takes the table's */
    void (*on_write)(gr_chip *chip, uint16_t previous); /* runs after the new value is stored */
    const char *const *bit_names; /* optional: GR_NAMED_BIT_COUNT of them, NULL where a bit is no flag */

    /* The quantity is (number + offset) * scale, on a chip that is set up rightly for its board. */
    double scale, offset;
    const char *times_option, *over_option; /* optional: the chip's options that multiply and divide the scale */
    gr_quantity quantity;
    uint16_t host_bits;  /* of a status: those that only the host and a reset change */
    uint8_t signed_bits; /* the width of a number in two's complement, where the row is not GR_SIGNED */
} gr_register;

typedef struct gr_register_table {
    const gr_register *rows;
    size_t count;
    uint8_t size_bytes;
} gr_register_table;

const gr_register *gr_register_find(const gr_register_table *table, unsigned variant, int32_t code);

static inline unsigned gr_register_size(const gr_register_table *table, const gr_register *row) {
    return row && row->size_bytes ? row->size_bytes : table->size_bytes;
}

static inline bool gr_register_names_bits(const gr_register *row, bool is_write) {
    return row && row->bit_names && !(is_write && (row->flags & GR_BITS_ON_READ));
}

/* Those of the raw bits that have a name. The row must have bit_names. */
uint32_t gr_register_named_bits(const gr_register *row, uint32_t raw);

/* The raw bits as a number, negative if the row is signed. row may be NULL. */
int64_t gr_register_number(const gr_register_table *table, const gr_register *row, uint32_t raw);
bool gr_register_accepts(const gr_register_table *table, const gr_register *row, uint32_t raw);

#endif
