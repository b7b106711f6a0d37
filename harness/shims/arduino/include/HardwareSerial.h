/* Serial prints to the firmware's output, and receives nothing. */
#ifndef GAUGERIG_ARDUINO_HARDWARESERIAL_H
#define GAUGERIG_ARDUINO_HARDWARESERIAL_H

#include "Stream.h"

#define SERIAL_8N1 0x06
#define SERIAL_TX_BUFFER_SIZE 64
#define SERIAL_RX_BUFFER_SIZE 64
#define HAVE_HWSERIAL0

class HardwareSerial : public Stream {
  public:
    void begin(unsigned long speed_baud, uint8_t format = SERIAL_8N1);
    void end() { flush(); }
    operator bool() { return true; }

    size_t write(uint8_t value) override;
    GR_WRITE_INTEGERS_AS_BYTES
    int availableForWrite() override;
    void flush() override;

    int available() override;
    int read() override { return peek(); }
    int peek() override;

  private:
    uint64_t backlog_us();

    uint64_t byte_us_ = 0;
    uint64_t idle_at_us_ = 0;
};

extern HardwareSerial Serial;

#endif
