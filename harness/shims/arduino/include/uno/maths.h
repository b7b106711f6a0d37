/* The core's arithmetic functions. */
#ifndef GAUGERIG_ARDUINO_UNO_MATHS_H
#define GAUGERIG_ARDUINO_UNO_MATHS_H

#include <stdint.h>

long random(long limit);
long random(long least, long limit);
void randomSeed(unsigned long seed);

inline long map(long value, long from_low, long from_high, long to_low, long to_high) {
    return to_low + (to_high - to_low) * (value - from_low) / (from_high - from_low);
}

inline uint16_t makeWord(uint16_t value) { return value; }
inline uint16_t makeWord(uint8_t high, uint8_t low) { return static_cast<uint16_t>(high * 256 + low); }

#endif
