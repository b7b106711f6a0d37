/* Lets a library that offers both SPI and I2C build. The rig has no SPI bus, so a transfer fails the test. */
#ifndef GAUGERIG_ARDUINO_SPI_H
#define GAUGERIG_ARDUINO_SPI_H

#include "Arduino.h"
#include "uno/internal.h"

#define SPI_HAS_TRANSACTION 1
#define SPI_MODE0 0x00
#define SPI_MODE1 0x04
#define SPI_MODE2 0x08
#define SPI_MODE3 0x0C

/* The AVR core lacks this, but libraries use it unless they see __AVR__. */
typedef uint8_t BitOrder;

class SPISettings {
  public:
    SPISettings() = default;
    SPISettings(uint32_t, uint8_t, uint8_t) {}
};

class SPIClass {
  public:
    static void begin() {}
    static void end() {}
    static void beginTransaction(SPISettings) {}
    static void endTransaction() {}
    static uint8_t transfer(uint8_t) { gr_uno_fail("SPI.transfer was called, but the rig has no SPI bus"); }
    static uint16_t transfer16(uint16_t) { return transfer(0); }
    static void transfer(void *, size_t) { transfer(0); }
};

/* It has no state, so each file may have its own. */
static SPIClass SPI __attribute__((unused));

#endif
