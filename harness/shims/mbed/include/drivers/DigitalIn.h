#ifndef GAUGERIG_MBED_DIGITALIN_H
#define GAUGERIG_MBED_DIGITALIN_H

#include "DigitalInOut.h"

namespace mbed {

class DigitalIn {
  public:
    DigitalIn(PinName pin, PinMode pull = PullDefault) : _io(pin, PIN_INPUT, pull) {}

    int read() { return _io.read(); }
    void mode(PinMode pull) { _io.mode(pull); }
    int is_connected() const { return _io.is_connected(); }
    operator int() { return read(); }

  private:
    DigitalInOut _io;
};

} // namespace mbed

#endif
