/* An Uno with the AVR core 1.8.7, for C and C++. See docs/reference/shims/arduino.md. */
#ifndef GAUGERIG_ARDUINO_ARDUINO_H
#define GAUGERIG_ARDUINO_ARDUINO_H

/* These come first, since the macros below would break them. */
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "avr/interrupt.h"
#include "avr/io.h"
#include "avr/pgmspace.h"
#include "binary.h"
#include "pins_arduino.h"
#include "uno/calls.h"
#include "uno/number_text.h"

#ifdef __cplusplus
#include "HardwareSerial.h"
#include "WCharacter.h"
#include "uno/maths.h"
#endif

typedef bool boolean;
typedef uint8_t byte;
typedef uint16_t word;

#define PI 3.14159265358979323846
#define HALF_PI (PI / 2)
#define TWO_PI (PI * 2)
#define DEG_TO_RAD (PI / 180)
#define RAD_TO_DEG (180 / PI)
#define EULER 2.71828182845904523536

/* Macros, as on the target, so an argument with a side effect goes wrong here too. */
#undef abs
#define abs(value) ((value) > 0 ? (value) : -(value))
#define min(left, right) ((left) < (right) ? (left) : (right))
#define max(left, right) ((left) > (right) ? (left) : (right))
#define constrain(value, least, most) ((value) < (least) ? (least) : (value) > (most) ? (most) : (value))
#define round(value) ((long)((value) >= 0 ? (value) + 0.5 : -0.5 + (value)))
#define sq(value) ((value) * (value))
#define radians(angle_deg) (DEG_TO_RAD * (angle_deg))
#define degrees(angle_rad) (RAD_TO_DEG * (angle_rad))

#define lowByte(value) ((uint8_t)(value))
#define highByte(value) ((uint8_t)((value) >> 8))
#define bit(index) (1UL << (index))
#define bitRead(value, index) (1 & ((value) >> (index)))
#define bitSet(value, index) ((value) |= 1UL << (index))
#define bitClear(value, index) ((value) &= ~(1UL << (index)))
#define bitToggle(value, index) ((value) ^= 1UL << (index))
#define bitWrite(value, index, is_set) ((is_set) ? bitSet(value, index) : bitClear(value, index))
#ifdef __cplusplus
#define word(...) makeWord(__VA_ARGS__)
#endif

#define interrupts() sei()
#define noInterrupts() cli()
#define clockCyclesPerMicrosecond() 16L
#define clockCyclesToMicroseconds(cycles) ((cycles) / 16L)
#define microsecondsToClockCycles(time_us) (16L * (time_us))

#ifdef __cplusplus
extern "C" {
#endif

void setup(void);
void loop(void);

#ifdef __cplusplus
}
#endif

#endif
