// Prints the cell voltage that an LC709205F measures, about once a second.
#include <Wire.h>

const uint8_t GAUGE_ADDRESS = 0x0B;
const uint8_t CELL_VOLTAGE = 0x09;

void setup() {
    Serial.begin(115200);
    Wire.begin();
    Wire.setWireTimeout(25000, true); // without it, a stuck bus hangs the sketch
    delay(100);                       // the gauge is starting too
}

void loop() {
    uint16_t voltage_mv = 0;
    if (readWord(CELL_VOLTAGE, voltage_mv)) {
        Serial.print(F("voltage_mv="));
        Serial.println(voltage_mv);
    } else {
        Serial.println(F("read failed"));
    }
    delay(1000);
}

bool readWord(uint8_t command, uint16_t &value) {
    Wire.beginTransmission(GAUGE_ADDRESS);
    Wire.write(command);
    if (Wire.endTransmission(false) != 0 || Wire.requestFrom(GAUGE_ADDRESS, uint8_t{3}) != 3) return false;

    // The CRC covers both address bytes and the command as well.
    uint8_t frame[6] = {GAUGE_ADDRESS << 1, command, GAUGE_ADDRESS << 1 | 1};
    Wire.readBytes(frame + 3, 3);
    if (crc8(frame, 5) != frame[5]) return false;
    value = word(frame[4], frame[3]);
    return true;
}

uint8_t crc8(const uint8_t *bytes, size_t count) {
    uint8_t crc = 0;
    for (size_t i = 0; i < count; i++) {
        crc ^= bytes[i];
        for (int shift = 0; shift < 8; shift++) crc = lowByte(crc & 0x80 ? crc << 1 ^ 0x07 : crc << 1);
    }
    return crc;
}
