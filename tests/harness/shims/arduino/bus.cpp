// Wire calls for a scenario to make one at a time. There is no setup(), as in a bare driver.
#include <Arduino.h>
#include <SPI.h>
#include <Wire.h>

static const uint8_t GAUGE_ADDRESS = 0x0B;
static const uint8_t CELL_VOLTAGE = 0x09;

extern "C" {

void wire_begin() { Wire.begin(); }
void wire_end() { Wire.end(); }
void set_clock(uint32_t speed_hz) { Wire.setClock(speed_hz); }
void set_divider(uint8_t divider) { TWBR = divider; }
void set_timeout(uint32_t timeout_us) { Wire.setWireTimeout(timeout_us); }
void set_default_timeout() { Wire.setWireTimeout(); }
int timeout_flag() { return Wire.getWireTimeoutFlag(); }
void clear_timeout_flag() { Wire.clearWireTimeoutFlag(); }
int write_error() { return Wire.getWriteError(); }
int request(int address, int count) { return Wire.requestFrom(address, count); }
int next_byte() { return Wire.read(); }
int unread_count() { return Wire.available(); }
int spi_transfer() { return SPI.transfer(0); }

size_t accepted_count;

int send_zeros(int address, int count, bool as_block) {
    const uint8_t zeros[64] = {};
    Wire.beginTransmission(address);
    accepted_count = as_block ? Wire.write(zeros, static_cast<size_t>(count)) : 0;
    for (int i = 0; !as_block && i < count; i++) accepted_count += Wire.write(0);
    return Wire.endTransmission();
}

int select_voltage(bool sends_stop) {
    Wire.beginTransmission(GAUGE_ADDRESS);
    Wire.write(CELL_VOLTAGE);
    return Wire.endTransmission(sends_stop);
}

int read_voltage_mv() {
    if (Wire.requestFrom(GAUGE_ADDRESS, 3, CELL_VOLTAGE, 1, true) != 3) return -1;
    const int low = Wire.read();
    return low | Wire.read() << 8;
}

// Returns the level of SDA afterwards.
int clock_by_hand(int count) {
    for (int i = 0; i < count; i++) {
        pinMode(SCL, INPUT);
        pinMode(SCL, OUTPUT);
        delayMicroseconds(5);
        pinMode(SCL, INPUT_PULLUP);
        delayMicroseconds(5);
    }
    return digitalRead(SDA);
}
}
