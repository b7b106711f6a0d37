/* avr-libc's busy waits. */
#ifndef GAUGERIG_ARDUINO_UTIL_DELAY_H
#define GAUGERIG_ARDUINO_UTIL_DELAY_H

#include <gaugerig/port.h>

static inline void _delay_us(double time_us) { gr_delay_us((uint64_t)time_us); }
static inline void _delay_ms(double time_ms) { _delay_us(time_ms * 1000); }

#endif
