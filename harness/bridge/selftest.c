#include "bridge/selftest.h"

#include "bridge/driving.h"
#include "bridge/target.h"

#define ADDRESS 0x2A
#define PATIENCE_NS (200 * GR_MS)
#define SAMPLE_COUNT 19

/* Returns whether the target saw just what was sent. */
static bool serve(gr_target *target, uint8_t address_byte, uint8_t byte, gr_ns *worst_stretch_ns) {
    const bool reads = address_byte & 1;
    unsigned right_count = 0;
    for (const gr_ns start_ns = gr_wall_ns(); gr_wall_ns() - start_ns < PATIENCE_NS && gr_ftdi_works(target->ftdi);) {
        const gr_wire_news news = gr_target_poll(target, 0);
        if (news == GR_WIRE_NOTHING) continue;
        if (news == GR_WIRE_STOP) return right_count == (reads ? 1U : 2U);
        if (news != (right_count ? GR_WIRE_WRITTEN : GR_WIRE_ADDRESS) ||
            target->byte != (right_count ? byte : address_byte))
            return false;
        right_count++;
        if (reads) gr_target_send(target, byte);
        else gr_target_answer(target, true);
        if (target->held_ns > *worst_stretch_ns) *worst_stretch_ns = target->held_ns;
    }
    return false;
}

/* The whole transfer fits the controller's FIFO, so the host is free to serve the target meanwhile. */
static bool transfer(gr_ftdi *controller, gr_target *target, bool reads, uint8_t byte, gr_ns *worst_stretch_ns) {
    const uint8_t address_byte = ADDRESS << 1 | reads;
    uint8_t samples[SAMPLE_COUNT];
    gr_batch batch;
    gr_batch_begin(&batch, controller);
    gr_drive_start(&batch, false);
    gr_drive_byte(&batch, address_byte, true);
    gr_drive_byte(&batch, reads ? 0xFF : byte, true);
    gr_drive_stop(&batch);
    gr_batch_send(&batch);
    target->not_held_ns = gr_wall_ns();

    return serve(target, address_byte, byte, worst_stretch_ns) &&
           gr_ftdi_read_all(controller, samples, SAMPLE_COUNT, PATIENCE_NS) && !(samples[8] & GR_FTDI_SDA) &&
           gr_byte_of_samples(samples + 9) == byte && (bool)(samples[17] & GR_FTDI_SDA) == reads;
}

gr_selftest_result gr_selftest(gr_ftdi *controller, gr_ftdi *target, uint32_t speed_hz, unsigned transfer_count) {
    gr_selftest_result result = {0};
    gr_target engine = {0};
    controller->speed_hz = target->speed_hz = speed_hz;
    gr_ftdi_restart(controller);
    gr_ftdi_restart(target);
    gr_target_listen(&engine, target);
    while (result.good_count < transfer_count &&
           transfer(controller, &engine, result.good_count & 1, (uint8_t)(result.good_count / 2 * 37),
                    &result.worst_stretch_ns))
        result.good_count++;
    return result;
}
