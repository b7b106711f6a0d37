#include "sim/plain_framing.h"

#include "sim/chip.h"

static unsigned size_of(const gr_chip *chip, uint8_t code) {
    return gr_register_size(chip->type->registers, gr_chip_register(chip, code));
}

static gr_i2c_request read_request(const gr_chip *chip, uint8_t code) {
    return (gr_i2c_request){{code}, .written_count = 1, .reply_count = size_of(chip, code)};
}

static gr_i2c_request write_request(const gr_chip *chip, uint8_t code, uint32_t raw) {
    return (gr_i2c_request){{code, (uint8_t)raw, (uint8_t)(raw >> 8), (uint8_t)(raw >> 16), (uint8_t)(raw >> 24)},
                            .written_count = 1 + size_of(chip, code)};
}

static gr_i2c_meaning decode(const gr_i2c_frame *frame) {
    if (frame->written_count == 0) return (gr_i2c_meaning){.register_code = GR_NO_REGISTER};
    const bool is_write = frame->reply_count == 0 && frame->written_count > 1;
    return (gr_i2c_meaning){frame->written[0], .is_write = is_write, .value_offset = is_write};
}

const gr_i2c_framing gr_plain_framing = {.read = read_request, .write = write_request, .decode = decode};
