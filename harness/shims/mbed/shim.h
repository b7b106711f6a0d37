// What the files of this shim share. All of it is constant-initialised, since global objects use it before main.
#ifndef GAUGERIG_MBED_SHIM_H
#define GAUGERIG_MBED_SHIM_H

#include "PinNames.h"
#include "gaugerig_hal.h"
#include "platform/mbed_assert.h"

namespace gr_mbed {

// The pins of the latest I2C object.
extern PinName sda_pin, scl_pin;

extern bool is_in_handler;

} // namespace gr_mbed

#endif
