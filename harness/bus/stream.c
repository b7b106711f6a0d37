#include "bus/stream.h"

#include <string.h>

#include "bus/pace.h"

static int note(gr_controller *controller, int status) { return controller->stream.status = status; }

static int32_t register_in(const gr_device *device, const gr_i2c_frame *frame) {
    if (!device) return GR_NO_REGISTER;
    if (frame->written_count == 0) return device->awaits_read ? device->selected_register : GR_NO_REGISTER;
    return device->chip->type->framing->decode(frame).register_code;
}

static bool is_write(const gr_device *device, const gr_i2c_frame *frame) {
    return !device || device->chip->type->framing->decode(frame).is_write;
}

/* Where the length of a read is not known, faults are aimed as if it were a correct one. */
static size_t usual_reply_count(const gr_device *device, const gr_i2c_frame *frame) {
    const int32_t code = register_in(device, frame);
    return code == GR_NO_REGISTER ? 2 : device->chip->type->framing->read(device->chip, (uint8_t)code).reply_count;
}

static gr_i2c_frame frame_so_far(const gr_bus *bus) {
    return (gr_i2c_frame){bus->transfer.address, bus->transfer.written, gr_transfer_kept(bus->transfer.written_count),
                          NULL, 0};
}

static void close_record(gr_controller *controller) {
    gr_bus *bus = controller->bus;
    const gr_i2c_frame frame = frame_so_far(bus);
    if (!controller->stream.is_planned) gr_bus_plan_late(bus, &frame);
    if (bus->device) bus->device->awaits_read = !bus->transfer.is_write && !controller->stream.is_reading;
    note(controller, gr_bus_end(bus, controller->stream.status));
}

/* One record holds a write and the read that follows it. Any other repeated START begins a new one. */
static bool continues(const gr_controller *controller, uint8_t address_byte) {
    const gr_bus *bus = controller->bus;
    const gr_stream *stream = &controller->stream;
    if (!stream->is_open || bus->transfer.address != address_byte >> 1) return false;
    if (bus->position == 0) return stream->status == GR_I2C_BUS_STUCK;
    return (address_byte & 1) && !stream->is_reading && bus->transfer.written_count > 0 &&
           stream->status != GR_I2C_NACK_DATA;
}

/* known is NULL, or has what this part will write, or how much it will read. */
static int start(gr_controller *controller, uint8_t address_byte, const gr_i2c_frame *known) {
    const gr_pace pace = gr_pace_of(controller);
    gr_stream *stream = &controller->stream;
    gr_bus *bus = pace.bus;
    const bool reads = address_byte & 1;
    if (!stream->is_open && !gr_pace_acquire(&pace)) return GR_I2C_BUS_STUCK;

    if (!continues(controller, address_byte)) {
        const bool by_firmware = gr_scheduler_in_firmware(bus->scheduler);
        if (stream->is_open) close_record(controller);
        gr_i2c_frame frame = known ? *known : (gr_i2c_frame){.address = address_byte >> 1};
        if (reads && !known) frame.reply_count = usual_reply_count(gr_bus_device_at(bus, frame.address), &frame);
        *stream = (gr_stream){.is_open = true, .is_planned = known || reads};
        if (stream->is_planned) gr_bus_begin(bus, &frame, by_firmware);
        else gr_bus_begin_unplanned(bus, frame.address, by_firmware);
    } else if (reads && !stream->is_planned) {
        gr_i2c_frame frame = frame_so_far(bus);
        frame.reply_count = known ? known->reply_count : usual_reply_count(bus->device, &frame);
        stream->is_planned = true;
        gr_bus_plan_late(bus, &frame);
    }

    const int status = gr_pace_byte(&pace, true);
    if (status != GR_I2C_OK) return note(controller, status);
    stream->is_reading = reads;
    return note(controller, gr_bus_address(bus, address_byte, pace.speed_hz) ? GR_I2C_OK : GR_I2C_NACK_ADDRESS);
}

int gr_stream_start(gr_controller *controller, uint8_t address_byte) { return start(controller, address_byte, NULL); }

/* Plans the transfer if this byte shows it to be a write to a register. */
static void recognise_write(gr_controller *controller, uint8_t byte) {
    gr_bus *bus = controller->bus;
    uint8_t bytes[GR_I2C_MAX_REQUEST] = {0};
    gr_i2c_frame frame = {bus->transfer.address, bytes, bus->transfer.written_count + 1, NULL, 0};
    if (!bus->device || frame.written_count > sizeof bytes) return;
    memcpy(bytes, bus->transfer.written, frame.written_count - 1);
    bytes[frame.written_count - 1] = byte;

    const int32_t code = register_in(bus->device, &frame);
    if (code != GR_NO_REGISTER && bus->transfer.register_code == GR_NO_REGISTER) gr_bus_name_register(bus, code);
    if (code == GR_NO_REGISTER || !is_write(bus->device, &frame)) return;
    const gr_chip *chip = bus->device->chip;
    const size_t usual_count = chip->type->framing->write(chip, (uint8_t)code, 0).written_count;
    if (usual_count > frame.written_count) frame.written_count = usual_count;
    controller->stream.is_planned = true;
    gr_bus_plan_late(bus, &frame);
}

static bool is_addressed(const gr_controller *controller, bool for_reading) {
    const gr_stream *stream = &controller->stream;
    return stream->is_open && stream->is_reading == for_reading && controller->bus->position > 0 &&
           stream->status != GR_I2C_NACK_ADDRESS && stream->status != GR_I2C_ARBITRATION_LOST;
}

/* Nobody listens, so SDA stays high. */
static void clock_into_silence(const gr_pace *pace) {
    gr_scheduler_sleep(pace->bus->scheduler, GR_BITS_PER_BYTE * pace->bit_ns);
}

int gr_stream_write(gr_controller *controller, uint8_t byte) {
    const gr_pace pace = gr_pace_of(controller);
    if (!is_addressed(controller, false)) {
        clock_into_silence(&pace);
        return GR_I2C_NACK_DATA;
    }
    if (!controller->stream.is_planned) recognise_write(controller, byte);
    const int status = gr_pace_byte(&pace, false);
    if (status != GR_I2C_OK) return note(controller, status);
    return note(controller, gr_bus_write(pace.bus, byte) ? GR_I2C_OK : GR_I2C_NACK_DATA);
}

int gr_stream_read(gr_controller *controller, uint8_t *byte) {
    const gr_pace pace = gr_pace_of(controller);
    if (!is_addressed(controller, true)) {
        clock_into_silence(&pace);
        *byte = 0xFF;
        return GR_I2C_OK;
    }
    const int status = gr_pace_byte(&pace, false);
    if (status == GR_I2C_OK) *byte = gr_bus_read(pace.bus);
    return note(controller, status);
}

int gr_stream_stop(gr_controller *controller) {
    const gr_pace pace = gr_pace_of(controller);
    gr_stream *stream = &controller->stream;
    if (!stream->is_open) return GR_I2C_OK;
    if (stream->status == GR_I2C_OK && !gr_pace_await(&pace, &pace.bus->scl)) stream->status = GR_I2C_TIMEOUT;
    gr_pace_stop(&pace);
    close_record(controller);
    stream->is_open = false;
    gr_pace_release(controller);
    return stream->status;
}

static int finish_message(gr_controller *controller, int status, bool stop) {
    if (status == GR_I2C_OK) return stop ? gr_stream_stop(controller) : status;
    gr_stream_stop(controller);
    return controller->bus->wire_error ? controller->bus->wire_error : status;
}

int gr_stream_write_message(gr_controller *controller, uint8_t address, const uint8_t *bytes, size_t count, bool stop) {
    const gr_device *device = gr_bus_device_at(controller->bus, address);
    gr_i2c_frame frame = {address, bytes, count, NULL, 0};
    if (!stop && count > 0 && !is_write(device, &frame)) frame.reply_count = usual_reply_count(device, &frame);

    int status = start(controller, (uint8_t)(address << 1), &frame);
    for (size_t i = 0; status == GR_I2C_OK && i < count; i++) status = gr_stream_write(controller, bytes[i]);
    return finish_message(controller, status, stop);
}

int gr_stream_read_message(gr_controller *controller, uint8_t address, uint8_t *bytes, size_t count, bool stop) {
    const gr_i2c_frame frame = {.address = address, .reply_count = count};
    int status = start(controller, (uint8_t)(address << 1 | 1), &frame);
    for (size_t i = 0; status == GR_I2C_OK && i < count; i++) status = gr_stream_read(controller, &bytes[i]);
    if (status == GR_I2C_OK && count > 0) gr_bus_offer_reply(controller->bus, bytes);
    return finish_message(controller, status, stop);
}
