/* The record of one transfer, from START to STOP, as it looked on the wire. */
#ifndef GR_BASE_TRANSFER_H
#define GR_BASE_TRANSFER_H

#include "gaugerig/port.h"
#include "sim/chip.h"

/* Outcomes beyond the GR_I2C_ codes of port.h. Firmware never sees them. */
enum { GR_I2C_CONTROLLER_RESET = -6, GR_I2C_IN_PROGRESS = -7 };

#define GR_TRANSFER_KEPT_BYTES 48

/* A chip as a member of a rig. One without an I2C target has no address. */
typedef struct gr_device {
    gr_chip *chip;
    const gr_i2c_target *target; /* its type's, two loads nearer for each byte */
    char name[32];
    uint8_t address;
    int32_t selected_register;
    bool awaits_read; /* its last transfer only named selected_register */
    bool last_used_by_firmware;
} gr_device;

typedef struct gr_transfer {
    const gr_device *device; /* NULL if no chip has the address */
    gr_ns stretch_ns, bridge_stretch_ns;
    size_t written_count, reply_count; /* may exceed what is kept */
    int32_t register_code;
    int status;
    unsigned fault_kinds; /* one bit for each gr_fault_kind that fired */
    uint8_t address;
    bool is_write, by_firmware, rewritten;
    uint8_t written[GR_TRANSFER_KEPT_BYTES], reply[GR_TRANSFER_KEPT_BYTES];
} gr_transfer;

typedef enum gr_crc_verdict { GR_CRC_NONE, GR_CRC_GOOD, GR_CRC_BAD, GR_CRC_MISSING } gr_crc_verdict;

typedef struct gr_transfer_content {
    const gr_register *row; /* NULL if unknown */
    bool has_value;
    int64_t value;
    gr_crc_verdict crc;
} gr_transfer_content;

gr_transfer_content gr_transfer_decode(const gr_transfer *transfer);

/* Puts another value in a reply, with a CRC to match. False if the reply has no room for a value. */
bool gr_transfer_forge_reply(const gr_transfer *transfer, uint32_t raw, uint8_t *reply);

/* "ok", "nack_address" and so on. */
const char *gr_i2c_status_name(int status);

static inline size_t gr_transfer_kept(size_t count) {
    return count < GR_TRANSFER_KEPT_BYTES ? count : GR_TRANSFER_KEPT_BYTES;
}

#endif
