/* An object that Print can print. */
#ifndef GAUGERIG_ARDUINO_PRINTABLE_H
#define GAUGERIG_ARDUINO_PRINTABLE_H

#include <stddef.h>

class Print;

class Printable {
  public:
    virtual size_t printTo(Print &output) const = 0;
};

#endif
