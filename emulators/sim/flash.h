/* A chip's non-volatile memory, and the table of named values in it. Values are stored high byte first. */
#ifndef GR_SIM_FLASH_H
#define GR_SIM_FLASH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct gr_chip gr_chip;

typedef enum gr_flash_kind {
    GR_FLASH_SIGNED,
    GR_FLASH_UNSIGNED,
    GR_FLASH_HEX,
    GR_FLASH_TI_FLOAT, /* an exponent byte, then 24 bits of mantissa whose top bit is the sign */
    GR_FLASH_TEXT,     /* a length byte, then characters */
} gr_flash_kind;

typedef struct gr_flash_field {
    uint16_t address;
    const char *name;
    gr_flash_kind kind;
    uint8_t size_bytes;
    double initial;
    const char *unit;
    bool used;       /* the emulator acts on it or writes it */
    double min, max; /* both 0 where no range is known */
} gr_flash_field;

typedef struct gr_flash {
    uint8_t *bytes;
    uint64_t *write_count;
} gr_flash;

typedef struct gr_flash_type {
    uint16_t first_address;
    uint16_t settings_end; /* the fields below this address are settings, which the chip leaves alone */
    size_t size_bytes;
    uint64_t endurance; /* writes */
    const gr_flash_field *fields;
    size_t field_count;
    gr_flash (*open)(gr_chip *chip);

    /* The bench has changed these bytes, as a programmer would. */
    void (*changed)(gr_chip *chip, size_t offset, size_t count);
} gr_flash_type;

/* The field that starts at this address, or NULL. type may be NULL. */
const gr_flash_field *gr_flash_find(const gr_flash_type *type, int32_t address);

static inline bool gr_flash_has_range(const gr_flash_field *field) { return field->min != field->max; }

static inline bool gr_flash_accepts(const gr_flash_field *field, double value) {
    return !gr_flash_has_range(field) || (value >= field->min && value <= field->max);
}

/* bytes points at the value itself. Text is not a number, and is left alone. */
double gr_flash_decode(gr_flash_kind kind, const uint8_t *bytes, size_t size_bytes);
void gr_flash_encode(gr_flash_kind kind, uint8_t *bytes, size_t size_bytes, double value);

#endif
