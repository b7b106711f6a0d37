#ifndef GAUGERIG_MBED_DIGITALINOUT_H
#define GAUGERIG_MBED_DIGITALINOUT_H

#include "../PinNames.h"

namespace mbed {

class DigitalInOut {
  public:
    DigitalInOut(PinName pin, PinDirection direction = PIN_INPUT, PinMode pull = PullDefault, int value = 0);

    void write(int value);
    int read();
    void output();
    void input();
    void mode(PinMode pull);
    int is_connected() const { return _pin != NC; }
    operator int() { return read(); }

    DigitalInOut &operator=(int value) {
        write(value);
        return *this;
    }

    DigitalInOut(const DigitalInOut &) = default;
    DigitalInOut &operator=(DigitalInOut &other) { return *this = other.read(); }

  private:
    bool pulls_low() const { return _direction == PIN_OUTPUT && !_level; }
    void drive();

    PinName _pin;
    PinDirection _direction;
    PinMode _pull;
    bool _level;
};

} // namespace mbed

#endif
