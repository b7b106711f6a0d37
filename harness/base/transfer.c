#include "base/transfer.h"

const char *gr_i2c_status_name(int status) {
    static const char *const names[] = {"ok",        "nack_address",     "nack_data",        "timeout",
                                        "bus_stuck", "arbitration_lost", "controller_reset", "in_progress"};
    return names[-status];
}

static gr_i2c_meaning meaning_of(const gr_transfer *transfer, const uint8_t *reply) {
    const gr_i2c_frame frame = {transfer->address, transfer->written, gr_transfer_kept(transfer->written_count), reply,
                                gr_transfer_kept(transfer->reply_count)};
    return transfer->device->chip->type->framing->decode(&frame);
}

gr_transfer_content gr_transfer_decode(const gr_transfer *transfer) {
    gr_transfer_content content = {0};
    if (!transfer->device) return content;

    const gr_chip *chip = transfer->device->chip;
    const gr_i2c_meaning meaning = meaning_of(transfer, transfer->reply);
    const uint8_t *bytes = meaning.is_write ? transfer->written : transfer->reply;
    const size_t count = gr_transfer_kept(meaning.is_write ? transfer->written_count : transfer->reply_count);
    content.row = gr_chip_register(chip, transfer->register_code);

    const unsigned size = gr_register_size(chip->type->registers, content.row);
    content.has_value = transfer->register_code != GR_NO_REGISTER && meaning.value_offset + size <= count;
    if (content.has_value) {
        uint32_t raw = 0;
        for (unsigned i = 0; i < size; i++) raw |= (uint32_t)bytes[meaning.value_offset + i] << 8 * i;
        content.value = gr_register_number(chip->type->registers, content.row, raw);
    }
    if (meaning.has_crc && meaning.crc_offset < count) {
        content.crc = bytes[meaning.crc_offset] == meaning.right_crc ? GR_CRC_GOOD : GR_CRC_BAD;
    } else if (meaning.has_crc && transfer->status == GR_I2C_OK) {
        content.crc = GR_CRC_MISSING;
    }
    return content;
}

bool gr_transfer_forge_reply(const gr_transfer *transfer, uint32_t raw, uint8_t *reply) {
    if (!transfer->device) return false;
    const gr_chip *chip = transfer->device->chip;
    const unsigned size = gr_register_size(chip->type->registers, gr_chip_register(chip, transfer->register_code));
    const size_t offset = meaning_of(transfer, reply).value_offset;
    if (offset + size > transfer->reply_count) return false;

    for (unsigned i = 0; i < size; i++) reply[offset + i] = (uint8_t)(raw >> 8 * i);
    const gr_i2c_meaning meaning = meaning_of(transfer, reply);
    if (meaning.has_crc && meaning.crc_offset < transfer->reply_count) reply[meaning.crc_offset] = meaning.right_crc;
    return true;
}
