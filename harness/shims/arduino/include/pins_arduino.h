/* The Uno's pin numbers. */
#ifndef GAUGERIG_ARDUINO_PINS_ARDUINO_H
#define GAUGERIG_ARDUINO_PINS_ARDUINO_H

#include <stdint.h>

#define NUM_DIGITAL_PINS 20
#define NUM_ANALOG_INPUTS 6
#define LED_BUILTIN 13
#define PIN_WIRE_SDA 18
#define PIN_WIRE_SCL 19
#define SERIAL_PORT_MONITOR Serial
#define SERIAL_PORT_HARDWARE Serial

#define NOT_AN_INTERRUPT (-1)
#define digitalPinToInterrupt(pin) ((pin) == 2 || (pin) == 3 ? -2 + (pin) : NOT_AN_INTERRUPT)

static const uint8_t SS = 10, MOSI = 11, MISO = 12, SCK = 13;
static const uint8_t A0 = 14, A1 = 15, A2 = 16, A3 = 17, A4 = 18, A5 = 19, A6 = 20, A7 = 21;
static const uint8_t SDA = PIN_WIRE_SDA, SCL = PIN_WIRE_SCL;

#endif
