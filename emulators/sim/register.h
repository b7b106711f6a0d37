/* A chip's register table. Lua names, trace decoding and the reference pages all come from it. */
#ifndef GR_SIM_REGISTER_H
#define GR_SIM_REGISTER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct gr_chip gr_chip;

typedef enum gr_access { GR_READ = 1, GR_WRITE = 2, GR_READ_WRITE = GR_READ | GR_WRITE } gr_access;

enum {
    GR_SIGNED = 1 << 0,
    GR_OR_ZERO = 1 << 1,      /* 0 is valid as well as min..max */
    GR_OR_ALL_ONES = 1 << 2,  /* and so is 0xFF...F */
    GR_COMPUTED = 1 << 3,     /* has no fixed reset value */
    GR_BITS_ON_READ = 1 << 4, /* the bit names do not apply to what is written */
    GR_FIRST_CHIP_FLAG = 1 << 8,
};

#define GR_NAMED_BIT_COUNT 16

typedef struct gr_register {
    int32_t code; /* a command, or an address in memory */
    const char *name;
    gr_access access;
    const char *unit; /* NULL for codes and bit fields */
    uint32_t reset;
    int32_t min, max; /* valid writes; both 0 allows anything */
    unsigned flags;
    unsigned variants;                                  /* chip variants that have this row; 0 is all */
    uint8_t size_bytes;                                 /* 0 takes the table's */
    void (*on_write)(gr_chip *chip, uint16_t previous); /* runs after the new value is stored */
    const char *const *bit_names; /* optional: GR_NAMED_BIT_COUNT of them, NULL where a bit is no flag */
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
