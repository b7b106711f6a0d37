// Prints an LC709205F's voltage and RSOC once a second.
#include <Wire.h>

#include "crc.h"

const uint8_t GAUGE = 0x0B, CELL_VOLTAGE = 0x09, APA = 0x0B, RSOC = 0x0D, POWER_MODE = 0x15, BATTERY_STATUS = 0x19;

uint8_t send(uint8_t crc, uint8_t value) {
    Wire.write(value);
    return shift_byte_out(crc ^ value);
}

uint8_t beginCommand(uint8_t code) {
    Wire.beginTransmission(GAUGE);
    return send(shift_byte_out(GAUGE << 1), code);
}

void writeWord(uint8_t code, uint16_t value) {
    Wire.write(send(send(beginCommand(code), lowByte(value)), highByte(value)));
    Wire.endTransmission();
}

long readWord(uint8_t code) {
    uint8_t crc = shift_byte_out(beginCommand(code) ^ (GAUGE << 1 | 1));
    uint8_t reply[3];
    if (Wire.endTransmission(false) || Wire.requestFrom(GAUGE, (uint8_t)3) != 3) return -1;
    for (uint8_t &value : reply) crc = shift_byte_out(crc ^ (value = (uint8_t)Wire.read()));
    return crc == 0 ? reply[0] | (long)reply[1] << 8 : -1;
}

void setup() {
    Serial.begin(115200);
    Wire.begin();
    writeWord(APA, 0x2D2D);
    writeWord(POWER_MODE, 1);
    writeWord(BATTERY_STATUS, 0x0040);
}

void loop() {
    Serial.print(F("mv="));
    Serial.print(readWord(CELL_VOLTAGE));
    Serial.print(F(" rsoc="));
    Serial.println(readWord(RSOC));
    delay(1000);
}
