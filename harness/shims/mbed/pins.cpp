#include "clock_by_hand.h"
#include "drivers/DigitalInOut.h"
#include "shim.h"

using mbed::DigitalInOut;

DigitalInOut::DigitalInOut(PinName pin, PinDirection direction, PinMode pull, int value)
    : _pin(pin), _direction(direction), _pull(pull), _level(value != 0) {
    drive();
}

void DigitalInOut::drive() {
    if (_pin == NC) return;
    const auto pin = static_cast<unsigned>(_pin);
    if (_pin == gr_mbed::scl_pin) gr_hal_clock_by_hand(!pulls_low());
    else if (pulls_low() || (_direction == PIN_OUTPUT && _pull != OpenDrain)) gr_pin_write(pin, _level);
    else gr_hal_pin_release(pin, _pull == PullUp);
}

int DigitalInOut::read() {
    if (_pin == NC) return 0;
    if (_pin == gr_mbed::scl_pin) return gr_hal_i2c_scl() && !pulls_low();
    if (_pin == gr_mbed::sda_pin) return gr_hal_i2c_sda() && !pulls_low();
    return gr_pin_read(static_cast<unsigned>(_pin));
}

void DigitalInOut::write(int value) {
    _level = value != 0;
    drive();
}

void DigitalInOut::output() {
    _direction = PIN_OUTPUT;
    drive();
}

void DigitalInOut::input() {
    _direction = PIN_INPUT;
    drive();
}

void DigitalInOut::mode(PinMode pull) {
    _pull = pull;
    drive();
}
