#include "avr/io.h"
#include "gaugerig_hal.h"
#include "pins_arduino.h"
#include "uno/calls.h"

namespace {

/* In the worst case a target has its ACK and eight zeros still to send. */
const unsigned RECOVERY_CLOCKS = 9;

/* As in the AVR, one latch is an output's level and an input's pull-up. */
struct Pin {
    bool is_output;
    bool latch;
};

Pin pins[NUM_DIGITAL_PINS];
unsigned recovery_clock_count;

/* While the I2C unit is on, it has SDA and SCL to itself. */
bool pulls_bus_low(uint8_t pin) { return !(TWCR & _BV(TWEN)) && pins[pin].is_output && !pins[pin].latch; }

void count_recovery_clock() {
    if (!gr_hal_i2c_scl()) return;
    recovery_clock_count = gr_hal_i2c_sda() ? 0 : recovery_clock_count + 1;
    if (recovery_clock_count < RECOVERY_CLOCKS) return;
    recovery_clock_count = 0;
    gr_i2c_recover();
}

void configure(uint8_t pin, Pin state) {
    const bool scl_was_low = pulls_bus_low(SCL);
    pins[pin] = state;
    if (pin == SDA || pin == SCL) gr_delay_us(0);
    else if (state.is_output) gr_pin_write(pin, state.latch);
    else gr_hal_pin_release(pin, state.latch);
    if (pin == SCL && !scl_was_low && pulls_bus_low(SCL)) count_recovery_clock();
}

} // namespace

void pinMode(uint8_t pin, uint8_t mode) {
    if (pin >= NUM_DIGITAL_PINS) return;
    const bool is_output = mode != INPUT && mode != INPUT_PULLUP;
    configure(pin, {is_output, is_output ? pins[pin].latch : mode == INPUT_PULLUP});
}

void digitalWrite(uint8_t pin, uint8_t level) {
    if (pin < NUM_DIGITAL_PINS) configure(pin, {pins[pin].is_output, level != LOW});
}

int digitalRead(uint8_t pin) {
    if (pin == SDA) return gr_hal_i2c_sda() && !pulls_bus_low(SDA);
    if (pin == SCL) return gr_hal_i2c_scl() && !pulls_bus_low(SCL);
    if (pin < NUM_DIGITAL_PINS) return gr_pin_read(pin);
    gr_delay_us(0);
    return LOW;
}

/* The rig's wires have two levels. This is what the core does on a pin with no timer. */
void analogWrite(uint8_t pin, int duty) {
    if (pin < NUM_DIGITAL_PINS) configure(pin, {true, duty >= 128});
}

int analogRead(uint8_t pin) { return digitalRead(pin < A0 ? static_cast<uint8_t>(A0 + pin) : pin) ? 1023 : 0; }
