#include "bridge/real_chips.h"

#include "bridge/driving.h"
#include "bus/pace.h"

#define RESET_NS (10 * GR_MS)
#define USB_ALLOWANCE_NS (2 * GR_MS)
#define RECOVERY_CLOCKS 9

/* Inside a transfer, a shorter time is that of a byte or of USB. A longer one is a stretch. */
#define SHORTEST_STRETCH_NS GR_MS

typedef struct {
    gr_bus_wire wire;
    gr_bus *bus;
    gr_ftdi *ftdi;
    bool allows_permanent_writes, is_started, is_catching_up;
    bool owes_ack; /* whether a byte that was read gets an ACK depends on what comes next */
    const gr_device *refused;
    gr_batch batch;
    uint8_t samples[16];
} real_chips;

static void begin(real_chips *chips, bool reads_on) {
    gr_batch_begin(&chips->batch, chips->ftdi);
    chips->ftdi->speed_hz = gr_pace_of(chips->bus->owner).speed_hz;
    if (chips->owes_ack) gr_drive_bit(&chips->batch, !reads_on);
    chips->owes_ack = false;
}

static int let_go(real_chips *chips, int status) {
    gr_ftdi_restart(chips->ftdi);
    chips->is_started = false;
    return status;
}

/* Returns the last samples of the batch, or NULL if SCL was held past the time-out. */
static const uint8_t *run_batch(real_chips *chips, size_t last_count) {
    const gr_pace pace = gr_pace_of(chips->bus->owner);
    const size_t count = chips->batch.sample_count;
    const gr_ns allowance_ns = USB_ALLOWANCE_NS + (count + 2) * pace.bit_ns;
    const gr_ns unstretched_end_ns = gr_wall_ns() + chips->ftdi->round_trip_ns + count * pace.bit_ns;
    gr_batch_send(&chips->batch);
    const bool done = gr_ftdi_read_all(chips->ftdi, chips->samples, count,
                                       pace.timeout_ns == GR_NEVER ? GR_NEVER : pace.timeout_ns + allowance_ns);
    const gr_ns end_ns = gr_wall_ns();
    if (end_ns > unstretched_end_ns + SHORTEST_STRETCH_NS) {
        chips->bus->transfer.stretch_ns += end_ns - unstretched_end_ns;
        chips->is_catching_up = true;
        gr_scheduler_sleep(chips->bus->scheduler, end_ns - unstretched_end_ns);
        chips->is_catching_up = false;
    }
    return done ? chips->samples + count - last_count : NULL;
}

static int send_byte(real_chips *chips, uint8_t byte, int nack_status) {
    gr_drive_byte(&chips->batch, byte, true);
    const uint8_t *samples = run_batch(chips, 9);
    if (!samples)
        return let_go(chips,
                      chips->bus->position == 0 && !(gr_ftdi_pins(chips->ftdi) & GR_FTDI_SCL) && !chips->is_started
                          ? GR_I2C_BUS_STUCK
                          : GR_I2C_TIMEOUT);
    chips->is_started = true;
    if (gr_byte_of_samples(samples) != byte) return let_go(chips, GR_I2C_ARBITRATION_LOST);
    return samples[8] & GR_FTDI_SDA ? nack_status : GR_I2C_OK;
}

static int on_address(gr_bus_wire *wire, uint8_t address_byte) {
    real_chips *chips = (real_chips *)wire;
    if (!chips->is_started && !(gr_ftdi_pins(chips->ftdi) & GR_FTDI_SDA)) return GR_I2C_BUS_STUCK;
    begin(chips, false);
    gr_drive_start(&chips->batch, chips->is_started);
    return send_byte(chips, address_byte, GR_I2C_NACK_ADDRESS);
}

static int on_write(gr_bus_wire *wire, uint8_t byte) {
    real_chips *chips = (real_chips *)wire;
    const gr_transfer *transfer = &chips->bus->transfer;
    const gr_chip_type *type = transfer->device ? transfer->device->chip->type : NULL;
    if (!chips->allows_permanent_writes && type && type->is_permanent &&
        type->is_permanent(transfer->written, gr_transfer_kept(transfer->written_count))) {
        chips->refused = transfer->device;
        return GR_I2C_NACK_DATA;
    }
    begin(chips, false);
    return send_byte(chips, byte, GR_I2C_NACK_DATA);
}

static int on_read(gr_bus_wire *wire, uint8_t *byte) {
    real_chips *chips = (real_chips *)wire;
    begin(chips, true);
    for (int bit = 0; bit < 8; bit++) gr_drive_bit(&chips->batch, true);
    const uint8_t *samples = run_batch(chips, 8);
    if (!samples) return let_go(chips, GR_I2C_TIMEOUT);
    *byte = gr_byte_of_samples(samples);
    chips->owes_ack = true;
    return GR_I2C_OK;
}

static int on_stop(gr_bus_wire *wire) {
    real_chips *chips = (real_chips *)wire;
    if (!chips->is_started) return GR_I2C_OK;
    begin(chips, false);
    gr_drive_stop(&chips->batch);
    chips->is_started = false;
    return run_batch(chips, 1) ? GR_I2C_OK : let_go(chips, GR_I2C_TIMEOUT);
}

static int on_recover(gr_bus_wire *wire) {
    real_chips *chips = (real_chips *)wire;
    begin(chips, false);
    for (int clock = 0; clock < RECOVERY_CLOCKS; clock++) gr_drive_bit(&chips->batch, true);
    gr_drive_stop(&chips->batch);
    const uint8_t *sample = run_batch(chips, 1);
    return sample && (*sample & GR_FTDI_SDA) ? GR_I2C_OK : let_go(chips, GR_I2C_BUS_STUCK);
}

static void wait_really(void *context, gr_ns length_ns) {
    const real_chips *chips = context;
    if (!chips->is_catching_up && length_ns >= (chips->bus->active ? SHORTEST_STRETCH_NS : 1)) gr_wall_sleep(length_ns);
}

void gr_real_chips_attach(gr_rig *rig, gr_ftdi *ftdi, bool allows_permanent_writes) {
    real_chips *chips = gr_rig_allocate(rig, sizeof *chips);
    chips->wire = (gr_bus_wire){on_address, on_write, on_read, on_stop, on_recover};
    chips->bus = &rig->bus;
    chips->ftdi = ftdi;
    chips->allows_permanent_writes = allows_permanent_writes;
    rig->bus.wire = &chips->wire;
    rig->bus.settings.speed_hz = ftdi->speed_hz;
    rig->scheduler.on_advance = wait_really;
    rig->scheduler.on_advance_context = chips;

    gr_ftdi_set_acbus(ftdi, GR_FTDI_RESET);
    gr_wall_sleep(RESET_NS);
    gr_ftdi_set_acbus(ftdi, 0);
}

const gr_device *gr_real_chips_refused(const gr_rig *rig) {
    return rig->bus.wire ? ((const real_chips *)rig->bus.wire)->refused : NULL;
}
