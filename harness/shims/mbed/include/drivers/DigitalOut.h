#ifndef GAUGERIG_MBED_DIGITALOUT_H
#define GAUGERIG_MBED_DIGITALOUT_H

#include "DigitalInOut.h"

namespace mbed {

class DigitalOut {
  public:
    DigitalOut(PinName pin, int value = 0) : _io(pin, PIN_OUTPUT, PullNone, value) {}

    void write(int value) { _io.write(value); }
    int read() { return _io.read(); }
    int is_connected() const { return _io.is_connected(); }
    operator int() { return read(); }

    DigitalOut &operator=(int value) {
        write(value);
        return *this;
    }

    DigitalOut(const DigitalOut &) = default;
    DigitalOut &operator=(DigitalOut &other) { return *this = other.read(); }

  private:
    DigitalInOut _io;
};

} // namespace mbed

#endif
