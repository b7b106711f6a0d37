/* A chip's two views of I2C: bytes as a target, and whole frames for whoever talks to it or watches it. */
#ifndef GR_SIM_I2C_H
#define GR_SIM_I2C_H

#include <stddef.h>

#include "sim/clock.h"

typedef struct gr_chip gr_chip;

#define GR_I2C_GENERAL_CALL 0x00

typedef struct gr_i2c_answer {
    bool ack;         /* start and write */
    uint8_t byte;     /* read */
    gr_ns stretch_ns; /* SCL is held this long after the byte */
} gr_i2c_answer;

typedef struct gr_i2c_target {
    /* START or repeated START with this chip's address; bit 0 of the byte asks to read. */
    gr_i2c_answer (*start)(gr_chip *chip, uint8_t address_byte, uint32_t speed_hz);
    gr_i2c_answer (*write)(gr_chip *chip, uint8_t byte);
    gr_i2c_answer (*read)(gr_chip *chip);
    void (*stop)(gr_chip *chip);
    bool hears_general_call;
} gr_i2c_target;

/* A write, then a read after a repeated START. Either part may be empty. */
typedef struct gr_i2c_frame {
    uint8_t address;
    const uint8_t *written;
    size_t written_count;
    const uint8_t *reply; /* NULL before the transfer has run */
    size_t reply_count;
} gr_i2c_frame;

/* What a frame means. Offsets count from 0, in the reply of a read and in the written bytes of a write. */
typedef struct gr_i2c_meaning {
    int32_t register_code; /* GR_NO_REGISTER if the frame names none */
    bool is_write;
    size_t value_offset; /* the value starts here, low byte first */
    bool has_crc;        /* the protocol puts one at crc_offset, whether or not the frame gets that far */
    size_t crc_offset;
    uint8_t right_crc; /* valid once the bytes before it are known */
} gr_i2c_meaning;

#define GR_I2C_MAX_REQUEST 8

/* A correct register access, ready for a controller. */
typedef struct gr_i2c_request {
    uint8_t bytes[GR_I2C_MAX_REQUEST];
    size_t written_count, reply_count;
} gr_i2c_request;

typedef struct gr_i2c_framing {
    gr_i2c_request (*read)(const gr_chip *chip, uint8_t code);
    gr_i2c_request (*write)(const gr_chip *chip, uint8_t code, uint32_t raw);
    gr_i2c_meaning (*decode)(const gr_i2c_frame *frame);
    bool has_crc;              /* after each value */
    bool needs_repeated_start; /* a STOP makes the chip forget which register was asked for */
} gr_i2c_framing;

#endif
