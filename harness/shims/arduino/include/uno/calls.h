/* Time and pins. Apart from Arduino.h, whose math.h is slow to compile. */
#ifndef GAUGERIG_ARDUINO_UNO_CALLS_H
#define GAUGERIG_ARDUINO_UNO_CALLS_H

#include <stdint.h>

#define LOW 0
#define HIGH 1

#define INPUT 0
#define OUTPUT 1
#define INPUT_PULLUP 2

#define CHANGE 1
#define FALLING 2
#define RISING 3

#define LSBFIRST 0
#define MSBFIRST 1

#ifdef __cplusplus
extern "C" {
#endif

/* The target's unsigned long has 32 bits, and the host's has 64. */
uint32_t millis(void);
uint32_t micros(void);
void delay(unsigned long time_ms);
void delayMicroseconds(unsigned int time_us);
void yield(void);

void pinMode(uint8_t pin, uint8_t mode);
void digitalWrite(uint8_t pin, uint8_t level);
int digitalRead(uint8_t pin);
void analogWrite(uint8_t pin, int duty);
int analogRead(uint8_t pin);

void attachInterrupt(uint8_t number, void (*handler)(void), int mode);
void detachInterrupt(uint8_t number);

#ifdef __cplusplus
}
#endif

#endif
