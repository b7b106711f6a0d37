#include "far/target.h"

#include "model/model.h"
#include "model/wires.h"

#define DATA_SETUP_NS 250

typedef enum { IDLE, ADDRESSING, RECEIVING, SENDING } target_phase;

static struct {
    bool disabled;
    target_phase phase;
    unsigned rise_count; /* in this byte; the ninth is the ACK */
    uint8_t byte;
    bool acknowledged;
    gr_ns first_rise_ns, stretch_ns;
    gr_timer stretch_timer, setup_timer;
} target;

static void put_sda(bool high) { wires_pull(SDA, PARTY_FAR, !high); }

static void end_transfer(void) {
    if (model_rig->bus.active) gr_bus_end(&model_rig->bus, GR_I2C_OK);
    target.phase = IDLE;
}

/* The bus starts a chip's stretch at once, but on the wires it belongs after the ACK. */
static void defer_stretch(void) {
    gr_bus *bus = &model_rig->bus;
    target.stretch_ns = gr_bus_is_held(bus, &bus->scl) ? bus->scl.until_ns - model_now_ns() : 0;
    bus->scl = (gr_held_line){0};
}

static bool offer_address(void) {
    gr_bus *bus = &model_rig->bus;
    const uint8_t address = target.byte >> 1;
    if (bus->active && bus->transfer.address != address) gr_bus_end(bus, GR_I2C_OK);
    if (!bus->active) gr_bus_begin_unplanned(bus, address, false);
    const gr_ns eight_bits_ns = model_now_ns() - target.first_rise_ns + 1;
    return gr_bus_address(bus, target.byte, (uint32_t)(15 * GR_S / 2 / eight_bits_ns));
}

static void begin_byte(void) {
    if (target.phase != SENDING) return;
    target.byte = gr_bus_read(&model_rig->bus);
    defer_stretch();
    put_sda(target.byte & 0x80);
}

static void end_stretch(void *context) {
    (void)context;
    begin_byte();
    gr_timer_start(&target.setup_timer, DATA_SETUP_NS);
}

static void release_scl(void *context) {
    (void)context;
    wires_pull(SCL, PARTY_FAR, false);
}

static void end_byte(void) {
    if (target.phase == SENDING) {
        put_sda(true);
        return;
    }
    target.acknowledged = target.phase == ADDRESSING ? offer_address() : gr_bus_write(&model_rig->bus, target.byte);
    defer_stretch();
    put_sda(!target.acknowledged);
}

static void end_acknowledgement(void) {
    put_sda(true);
    target.rise_count = 0;
    if (!target.acknowledged && target.phase != RECEIVING) target.phase = IDLE;
    if (target.phase == ADDRESSING) target.phase = target.byte & 1 ? SENDING : RECEIVING;
    if (target.stretch_ns == 0) {
        begin_byte();
        return;
    }
    wires_pull(SCL, PARTY_FAR, true);
    gr_timer_start(&target.stretch_timer, target.stretch_ns);
}

static void on_rise(void) {
    if (++target.rise_count == 1) target.first_rise_ns = model_now_ns();
    if (target.rise_count <= 8) target.byte = (uint8_t)(target.byte << 1 | wires.high[SDA]);
    else if (target.phase == SENDING) target.acknowledged = !wires.high[SDA];
}

static void on_fall(void) {
    if (target.rise_count == 9) end_acknowledgement();
    else if (target.rise_count == 8) end_byte();
    else if (target.phase == SENDING) put_sda(target.byte & 0x80);
}

static void on_wires(wire_event event) {
    if (target.disabled) return;
    if (event == START_SEEN) {
        target.phase = ADDRESSING;
        target.rise_count = 0;
    }
    if (event == STOP_SEEN) end_transfer();
    if (event == SCL_ROSE && target.phase != IDLE) on_rise();
    if (event == SCL_FELL && target.phase != IDLE) on_fall();
}

void target_enable(bool enabled) {
    target.disabled = !enabled;
    end_transfer();
    gr_timer_stop(&target.stretch_timer);
    wires_pull_both(PARTY_FAR, false, false);
}

void target_init(void) {
    model_timer_init(&target.stretch_timer, end_stretch, NULL);
    model_timer_init(&target.setup_timer, release_scl, NULL);
    wires_watch(on_wires);
}
