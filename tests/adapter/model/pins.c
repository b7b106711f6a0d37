#include "model/pins.h"

#include <stdio.h>

#include "model/channel.h"
#include "model/model.h"
#include "model/wires.h"

enum { PIN_STOP_FLAG = 0x08, PIN_CLEAR_FLAGS = 0x10, PIN_START_FLAG = 0x80, UART_OUTPUTS = 0x15, ACBUS_RESET = 0x80 };

static const uint8_t bus_pins[][2] = {
    [WIRING_GAUGERIG] = {[SCL] = 0x20, [SDA] = 0x40},
    [WIRING_PYFTDI] = {[SCL] = 0x81, [SDA] = 0x06},
};

static far_side far;
static uint8_t held_low, flags;

static uint8_t pins_on(wire line) { return bus_pins[settings.wiring][line]; }

static uint8_t driven_low(const pin_bank *bank) { return bank->outputs & (uint8_t)~bank->value; }

static uint8_t driven_high(const pin_bank *bank) { return bank->outputs & bank->value & (uint8_t)~bank->open_drain; }

/* pyftdi drives an idle bus high until it has sent 0x9E, so its wiring is in error only if the line is low. */
static void check_drive(const channel *port, wire line) {
    static bool reported[2];
    if (!(driven_high(&port->adbus) & pins_on(line)) || port->mode != MODE_MPSSE || reported[line]) return;
    if (settings.wiring == WIRING_PYFTDI && wires.pullers[line] == 0) return;
    reported[line] = true;
    fprintf(stderr, "model adapter: error: the adapter drives %s high\n", line == SCL ? "SCL" : "SDA");
}

static void sense(channel *port) {
    unsigned low = held_low;
    if (settings.latches && port->index == 0) low |= (PIN_START_FLAG | PIN_STOP_FLAG) & ~(unsigned)flags;
    low = (low & ~(unsigned)driven_high(&port->adbus)) | driven_low(&port->adbus);
    for (wire line = SCL; line <= SDA; line++) {
        low = wires.high[line] ? low & ~(unsigned)pins_on(line) : low | pins_on(line);
        check_drive(port, line);
    }
    if (port->adbus.levels == (uint8_t)~low) return;
    port->adbus.levels = (uint8_t)~low;
    engine_notice_pins(port);
    bulk_notice_activity(port);
}

static bool flags_held_clear(void) { return driven_low(&channels[0].adbus) & PIN_CLEAR_FLAGS; }

static void on_wires(wire_event event) {
    if (event == START_SEEN && !flags_held_clear()) flags |= PIN_START_FLAG;
    if (event == STOP_SEEN && !flags_held_clear()) flags |= PIN_STOP_FLAG;
    for (unsigned i = 0; i < channel_count(); i++) sense(&channels[i]);
}

void pins_apply_adbus(channel *port) {
    const uint8_t low = driven_low(&port->adbus);
    if (flags_held_clear()) flags = 0;
    wires_pull_both(port->index, low & pins_on(SCL), low & pins_on(SDA));
    sense(port);
}

void pins_apply_acbus(channel *port) {
    const uint8_t levels = (uint8_t)~driven_low(&port->acbus);
    const uint8_t changed = levels ^ port->acbus.levels;
    port->acbus.levels = levels;
    if (far.on_acbus) far.on_acbus(levels, changed);
    if (far.on_reset && (changed & ACBUS_RESET)) far.on_reset(!(levels & ACBUS_RESET));
}

void pins_reset(channel *port) {
    const uint8_t outputs = port->mode == MODE_UART ? UART_OUTPUTS : 0;
    port->adbus = (pin_bank){.value = outputs, .outputs = outputs, .levels = port->adbus.levels};
    port->acbus = (pin_bank){.levels = port->acbus.levels};
    pins_apply_adbus(port);
    pins_apply_acbus(port);
}

void pins_hold_low(uint8_t mask) {
    held_low = mask;
    sense(&channels[0]);
}

void pins_attach(far_side side) { far = side; }

void pins_init(void) {
    wires_watch(on_wires);
    for (unsigned i = 0; i < channel_count(); i++) pins_reset(&channels[i]);
}
