#include "drivers/I2C.h"
#include "rtos/Mutex.h"
#include "shim.h"

using mbed::I2C;
using rtos::Mutex;

// Mbed leaves time-outs to the target. These are the STM32 port's, which grow with the core clock.
static constexpr uint64_t CORE_CLOCK_HZ = 80000000;
static constexpr uint64_t TIMEOUT_US_PER_CYCLE = 30;

PinName gr_mbed::sda_pin = NC, gr_mbed::scl_pin = NC;

I2C::I2C(PinName sda, PinName scl) {
    if (sda == NC || scl == NC) error("I2C needs two pins, but one is NC\n");
    lock();
    gr_mbed::sda_pin = sda;
    gr_mbed::scl_pin = scl;
    if (gr_hal_i2c_scl() && !gr_hal_i2c_sda()) gr_i2c_recover();
}

void I2C::lock() { Mutex().lock(); }

void I2C::frequency(int speed_hz) {
    if (speed_hz <= 0 || speed_hz > 1000000) error("I2C runs at up to 1 MHz, not at %d Hz\n", speed_hz);
    lock();
    _speed_hz = speed_hz;
}

void I2C::prepare(int length) {
    const auto speed_hz = static_cast<uint32_t>(_speed_hz);
    lock();
    _awaits_address = false;
    gr_i2c_set_speed_hz(speed_hz);
    gr_i2c_set_timeout_us(CORE_CLOCK_HZ / speed_hz * TIMEOUT_US_PER_CYCLE * (static_cast<uint64_t>(length) + 1));
    gr_hal_i2c_wait_for_sda(true);
}

int I2C::write(int address, const char *data, int length, bool repeated) {
    if (length < 0) return 1;
    prepare(length);
    return gr_hal_i2c_write(static_cast<unsigned>(address) >> 1, reinterpret_cast<const uint8_t *>(data),
                            static_cast<size_t>(length), !repeated) != GR_I2C_OK;
}

int I2C::read(int address, char *data, int length, bool repeated) {
    if (length < 0) return 1;
    prepare(length);
    return gr_hal_i2c_read(static_cast<unsigned>(address) >> 1, reinterpret_cast<uint8_t *>(data),
                           static_cast<size_t>(length), !repeated) != GR_I2C_OK;
}

// The bus takes a START and its address together.
void I2C::start() {
    lock();
    _awaits_address = true;
}

int I2C::write(int data) {
    const auto send = _awaits_address ? gr_hal_i2c_start : gr_hal_i2c_write_byte;
    prepare(0);
    switch (send(static_cast<uint8_t>(data))) {
    case GR_I2C_OK: return 1;
    case GR_I2C_NACK_ADDRESS:
    case GR_I2C_NACK_DATA: return 0;
    default: return 2;
    }
}

// The bus does not model the controller's ACK.
int I2C::read(int /*ack*/) {
    uint8_t value = 0;
    prepare(0);
    return gr_hal_i2c_read_byte(&value) == GR_I2C_OK ? value : -1;
}

void I2C::stop() {
    prepare(0);
    gr_hal_i2c_stop();
}
