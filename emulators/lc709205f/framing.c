/* Read Word and Write Word with CRC-8: datasheet Figures 7 and 8. */
#include "lc709205f/gauge.h"

/* Polynomial x^8 + x^2 + x + 1. Multiplying by x^8 is multiplying by x^2 + x + 1, twice to fold the overflow. */
static uint8_t crc_add(uint8_t crc, uint8_t byte) {
    const unsigned x = crc ^ byte;
    const unsigned product = x ^ x << 1 ^ x << 2;
    const unsigned overflow = product >> 8;
    return (uint8_t)(product ^ overflow ^ overflow << 1 ^ overflow << 2);
}

static uint8_t command_crc(uint8_t code) { return crc_add(crc_add(0, LC_ADDRESS << 1), code); }

uint8_t gr_lc_write_crc(uint8_t code, uint8_t low, uint8_t high) {
    return crc_add(crc_add(command_crc(code), low), high);
}

uint8_t gr_lc_read_crc(uint8_t code, uint8_t low, uint8_t high) {
    return crc_add(crc_add(crc_add(command_crc(code), LC_ADDRESS << 1 | 1), low), high);
}

static gr_i2c_request read_request(const gr_chip *chip, uint8_t code) {
    (void)chip;
    return (gr_i2c_request){{code}, .written_count = 1, .reply_count = 3};
}

static gr_i2c_request write_request(const gr_chip *chip, uint8_t code, uint32_t raw) {
    (void)chip;
    const uint8_t low = (uint8_t)raw;
    const uint8_t high = (uint8_t)(raw >> 8);
    return (gr_i2c_request){{code, low, high, gr_lc_write_crc(code, low, high)}, .written_count = 4};
}

static gr_i2c_meaning decode(const gr_i2c_frame *frame) {
    if (frame->written_count == 0) return (gr_i2c_meaning){.register_code = GR_NO_REGISTER};

    const uint8_t code = frame->written[0];
    if (frame->reply_count == 0 && frame->written_count > 1) {
        const uint8_t crc = frame->written_count > 2 ? gr_lc_write_crc(code, frame->written[1], frame->written[2]) : 0;
        return (gr_i2c_meaning){
            code, .is_write = true, .value_offset = 1, .has_crc = true, .crc_offset = 3, .right_crc = crc};
    }
    const uint8_t crc =
        frame->reply && frame->reply_count > 1 ? gr_lc_read_crc(code, frame->reply[0], frame->reply[1]) : 0;
    return (gr_i2c_meaning){code, .has_crc = frame->reply_count > 0, .crc_offset = 2, .right_crc = crc};
}

const gr_i2c_framing gr_lc_framing = {
    .read = read_request, .write = write_request, .decode = decode, .has_crc = true, .needs_repeated_start = true};
