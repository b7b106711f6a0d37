#include "bus/controller.h"

#include "bus/pace.h"
#include "bus/stream.h"

#define RECOVERY_CLOCKS 9

static int send_address(const gr_pace *pace, unsigned address_byte) {
    const int status = gr_pace_byte(pace, true);
    if (status != GR_I2C_OK) return status;
    return gr_bus_address(pace->bus, (uint8_t)address_byte, pace->speed_hz) ? GR_I2C_OK : GR_I2C_NACK_ADDRESS;
}

static int write_part(const gr_pace *pace, const gr_i2c_frame *frame) {
    int status = send_address(pace, (unsigned)frame->address << 1);
    for (size_t i = 0; status == GR_I2C_OK && i < frame->written_count; i++) {
        status = gr_pace_byte(pace, false);
        if (status == GR_I2C_OK && !gr_bus_write(pace->bus, frame->written[i])) status = GR_I2C_NACK_DATA;
    }
    return status;
}

static int read_part(const gr_pace *pace, const gr_i2c_frame *frame, uint8_t *rx) {
    int status = send_address(pace, (unsigned)frame->address << 1 | 1);
    for (size_t i = 0; status == GR_I2C_OK && i < frame->reply_count; i++) {
        status = gr_pace_byte(pace, false);
        if (status == GR_I2C_OK) rx[i] = gr_bus_read(pace->bus);
    }
    if (status == GR_I2C_OK) gr_bus_offer_reply(pace->bus, rx);
    return status;
}

int gr_controller_transfer(gr_controller *controller, uint8_t address, const uint8_t *tx, size_t tx_count, uint8_t *rx,
                           size_t rx_count) {
    const gr_pace pace = gr_pace_of(controller);
    if (controller->stream.is_open) gr_stream_stop(controller);
    if (!gr_pace_acquire(&pace)) return GR_I2C_BUS_STUCK;

    const gr_i2c_frame frame = {address, tx, tx_count, NULL, rx_count};
    gr_bus_begin(pace.bus, &frame, gr_scheduler_in_firmware(pace.bus->scheduler));
    int status = tx_count > 0 || rx_count == 0 ? write_part(&pace, &frame) : GR_I2C_OK;
    if (status == GR_I2C_OK && rx_count > 0) status = read_part(&pace, &frame, rx);
    if (status == GR_I2C_OK && !gr_pace_await(&pace, &pace.bus->scl)) status = GR_I2C_TIMEOUT;

    /* The STOP. A transfer that never started takes this long too, so a retry loop moves time on. */
    gr_pace_stop(&pace);
    status = gr_bus_end(pace.bus, status);
    gr_pace_release(controller);
    return status;
}

int gr_controller_recover(gr_controller *controller) {
    const gr_pace pace = gr_pace_of(controller);
    if (controller->stream.is_open) gr_stream_stop(controller);
    gr_bus *bus = pace.bus;
    if (!gr_pace_acquire(&pace)) return GR_I2C_BUS_STUCK;

    const bool can_clock =
        gr_pace_await(&pace, &bus->scl) && (!bus->wire || bus->wire->recover(bus->wire) == GR_I2C_OK);
    gr_scheduler_sleep(bus->scheduler, (RECOVERY_CLOCKS + 1) * pace.bit_ns);
    if (can_clock) {
        GR_EMIT(bus->events, GR_EVENT_RECOVERY, .recovery_bit_ns = pace.bit_ns);
        gr_bus_free_sda(bus);
    }
    gr_emit_note(bus->events,
                 can_clock ? "bus recovery: nine clocks and a STOP" : "bus recovery failed: a line is held low");
    gr_pace_release(controller);
    return can_clock ? GR_I2C_OK : GR_I2C_BUS_STUCK;
}

void gr_controller_abandon(gr_controller *controller) {
    gr_bus *bus = controller->bus;
    if (bus->owner == controller && bus->active) gr_bus_end(bus, GR_I2C_CONTROLLER_RESET);
    controller->stream = (gr_stream){0};
    gr_pace_release(controller);
}
