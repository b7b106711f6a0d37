#include "bridge/driving.h"

static gr_ns half_period_ns(const gr_batch *batch) { return GR_S / 2 / batch->ftdi->speed_hz; }

static void pull_after_half_period(gr_batch *batch, unsigned pins) {
    gr_batch_delay_until(batch, half_period_ns(batch));
    gr_batch_pull(batch, pins);
    gr_batch_mark(batch);
}

static void raise_clock(gr_batch *batch, unsigned sda) {
    gr_batch_mark(batch);
    gr_batch_pull(batch, GR_FTDI_SCL | sda);
    pull_after_half_period(batch, sda);
    gr_batch_await_scl(batch, true);
}

void gr_drive_bit(gr_batch *batch, bool level) {
    const unsigned sda = level ? 0 : GR_FTDI_SDA;
    raise_clock(batch, sda);
    batch->elapsed_ns = batch->ftdi->opcode_ns; /* the wait itself came after the rise */
    gr_batch_sample(batch);
    pull_after_half_period(batch, GR_FTDI_SCL | sda);
}

void gr_drive_byte(gr_batch *batch, uint8_t byte, bool ack_level) {
    for (int bit = 7; bit >= 0; bit--) gr_drive_bit(batch, byte >> bit & 1);
    gr_drive_bit(batch, ack_level);
}

void gr_drive_start(gr_batch *batch, bool is_repeated) {
    if (is_repeated) raise_clock(batch, 0);
    else gr_batch_await_scl(batch, true);
    pull_after_half_period(batch, GR_FTDI_SDA);
    pull_after_half_period(batch, GR_FTDI_SDA | GR_FTDI_SCL);
}

void gr_drive_stop(gr_batch *batch) {
    raise_clock(batch, GR_FTDI_SDA);
    pull_after_half_period(batch, 0);
    gr_batch_delay_until(batch, half_period_ns(batch));
    gr_batch_sample(batch);
}

uint8_t gr_byte_of_samples(const uint8_t *samples) {
    unsigned byte = 0;
    for (int bit = 0; bit < 8; bit++) byte = byte << 1 | ((samples[bit] & GR_FTDI_SDA) != 0);
    return (uint8_t)byte;
}
