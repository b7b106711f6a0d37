#include "bridge/batch.h"

#include <ftdi.h>

static void add(gr_batch *batch, uint8_t opcode, size_t argument_count, uint8_t first, uint8_t second) {
    const uint8_t bytes[] = {opcode, first, second};
    for (size_t i = 0; i <= argument_count && batch->length < GR_BATCH_SIZE; i++)
        batch->bytes[batch->length++] = bytes[i];
    batch->elapsed_ns += batch->ftdi->opcode_ns;
}

void gr_batch_begin(gr_batch *batch, gr_ftdi *ftdi) {
    batch->ftdi = ftdi;
    batch->length = batch->sample_count = 0;
    batch->elapsed_ns = 0;
    add(batch, SET_BITS_HIGH, 2, 0, ftdi->acbus_low);
}

void gr_batch_pull(gr_batch *batch, unsigned pins) { add(batch, SET_BITS_LOW, 2, 0, (uint8_t)pins); }

void gr_batch_sample(gr_batch *batch) {
    add(batch, GET_BITS_LOW, 0, 0, 0);
    batch->sample_count++;
}

void gr_batch_await_scl(gr_batch *batch, bool level) {
    add(batch, level ? WAIT_ON_HIGH : WAIT_ON_LOW, 0, 0, 0);
    gr_batch_mark(batch);
}

/* Clock pulses on ADBUS0, which is not driven, make an exact delay. */
void gr_batch_delay_until(gr_batch *batch, gr_ns time_ns) {
    const gr_ns spent_ns = batch->elapsed_ns + 2 * batch->ftdi->opcode_ns;
    gr_ns clocks = time_ns > spent_ns ? (time_ns - spent_ns + GR_FTDI_DELAY_CLOCK_NS / 2) / GR_FTDI_DELAY_CLOCK_NS : 0;
    const gr_ns opcode_clocks = batch->ftdi->opcode_ns / GR_FTDI_DELAY_CLOCK_NS;
    if (clocks > 8) {
        const gr_ns byte_count = clocks / 8;
        add(batch, CLK_BYTES, 2, (uint8_t)(byte_count - 1), (uint8_t)((byte_count - 1) >> 8));
        batch->elapsed_ns += 8 * byte_count * GR_FTDI_DELAY_CLOCK_NS;
        clocks = clocks % 8 > opcode_clocks ? clocks % 8 - opcode_clocks : 0;
    }
    if (clocks > 0) add(batch, CLK_BITS, 1, (uint8_t)(clocks - 1), 0);
    batch->elapsed_ns += clocks * GR_FTDI_DELAY_CLOCK_NS;
}

void gr_batch_send(gr_batch *batch) {
    add(batch, SEND_IMMEDIATE, 0, 0, 0);
    if (batch->length == GR_BATCH_SIZE) gr_ftdi_fail(batch->ftdi, "the commands for one byte do not fit the adapter");
    gr_ftdi_write(batch->ftdi, batch->bytes, batch->length);
}

void gr_ftdi_set_acbus(gr_ftdi *ftdi, uint8_t low_pins) {
    ftdi->acbus_low = low_pins;
    gr_ftdi_write(ftdi, (const uint8_t[]){SET_BITS_HIGH, 0, low_pins}, 3);
}
