#ifndef GAUGERIG_MBED_I2C_H
#define GAUGERIG_MBED_I2C_H

#include "../PinNames.h"

namespace mbed {

// Nothing here is virtual or a pointer: drivers build an I2C inside an array of uint32_t, which has 4-byte alignment.
class I2C {
  public:
    enum Acknowledge { NoACK, ACK };

    I2C(PinName sda, PinName scl);
    void frequency(int speed_hz);

    // The address is shifted left by one. These return 0, or 1 for any failure.
    int write(int address, const char *data, int length, bool repeated = false);
    int read(int address, char *data, int length, bool repeated = false);

    void start();
    int write(int data); // 1 for an ACK, 0 for a NACK, 2 for a time-out
    int read(int ack);   // the byte, or -1 for a time-out
    void stop();

    void lock();
    void unlock() {}

  private:
    void prepare(int length);

    int _speed_hz = 100000;
    bool _awaits_address = false;
};

} // namespace mbed

#endif
