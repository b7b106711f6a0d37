#include "bus/access.h"

#include <string.h>

const char *gr_access_read(gr_controller *controller, const gr_device *device, uint8_t code, int64_t *value) {
    const gr_i2c_request request = device->chip->type->framing->read(device->chip, code);
    gr_transfer seen = {.device = device,
                        .address = device->address,
                        .register_code = code,
                        .written_count = request.written_count,
                        .reply_count = request.reply_count};
    memcpy(seen.written, request.bytes, request.written_count);

    const int status = gr_controller_transfer(controller, device->address, request.bytes, request.written_count,
                                              seen.reply, request.reply_count);
    if (status != GR_I2C_OK) return gr_i2c_status_name(status);
    const gr_transfer_content content = gr_transfer_decode(&seen);
    *value = content.value;
    return content.crc == GR_CRC_BAD ? "bad_crc" : NULL;
}

const char *gr_access_write(gr_controller *controller, const gr_device *device, uint8_t code, uint32_t raw) {
    const gr_i2c_request request = device->chip->type->framing->write(device->chip, code, raw);
    const int status =
        gr_controller_transfer(controller, device->address, request.bytes, request.written_count, NULL, 0);
    return status == GR_I2C_OK ? NULL : gr_i2c_status_name(status);
}
