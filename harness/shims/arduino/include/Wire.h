/* The Uno's I2C controller. See docs/reference/shims/arduino.md. */
#ifndef GAUGERIG_ARDUINO_WIRE_H
#define GAUGERIG_ARDUINO_WIRE_H

#include "Stream.h"

#define BUFFER_LENGTH 32
#define WIRE_HAS_END 1

class TwoWire : public Stream {
  public:
    void begin();
    void end();
    void setClock(uint32_t speed_hz);
    void setWireTimeout(uint32_t timeout_us = 25000, bool resets = false);
    bool getWireTimeoutFlag();
    void clearWireTimeoutFlag();

    void beginTransmission(int address);
    size_t write(uint8_t value) override;
    size_t write(const uint8_t *bytes, size_t count) override;
    GR_WRITE_INTEGERS_AS_BYTES
    uint8_t endTransmission(uint8_t sends_stop = 1);

    /* One form in place of the core's four, among which only gcc can always choose. */
    uint8_t requestFrom(int address, int count, int sends_stop = 1);
    uint8_t requestFrom(uint8_t address, uint8_t count, uint32_t inner_address, uint8_t inner_size, uint8_t sends_stop);
    int available() override;
    int read() override;
    int peek() override;
};

extern TwoWire Wire;

#endif
