// Watches an LC709205F. The same file builds for the host and for an Uno.
#include <Wire.h>

const uint8_t GAUGE = 0x0B;
const uint8_t CELL_VOLTAGE = 0x09, APA = 0x0B, ALARM_LOW_VOLTAGE = 0x14, POWER_MODE = 0x15, BATTERY_STATUS = 0x19;
const uint8_t ALARM_PIN = 2, NO_TIMEOUT_JUMPER = 4;
const uint8_t SHORT_REPLY = 6, BAD_CRC = 7; // after Wire's own codes

volatile bool alarmed;
bool configured;

uint8_t crc8(const uint8_t *bytes, uint8_t count) {
    uint8_t crc = 0;
    for (uint8_t i = 0; i < count; i++) {
        crc ^= bytes[i];
        for (uint8_t bit = 0; bit < 8; bit++) crc = (uint8_t)(crc & 0x80 ? crc << 1 ^ 0x07 : crc << 1);
    }
    return crc;
}

uint8_t writeWord(uint8_t code, uint16_t value) {
    const uint8_t frame[] = {GAUGE << 1, code, (uint8_t)value, (uint8_t)(value >> 8)};
    Wire.beginTransmission(GAUGE);
    Wire.write(frame + 1, 3);
    Wire.write(crc8(frame, 4));
    return Wire.endTransmission();
}

uint8_t readWord(uint8_t code, uint16_t *value) {
    uint8_t frame[] = {GAUGE << 1, code, GAUGE << 1 | 1, 0, 0, 0};
    Wire.beginTransmission(GAUGE);
    Wire.write(code);
    const uint8_t error = Wire.endTransmission(false);
    if (error) return error;
    if (Wire.requestFrom(GAUGE, (uint8_t)3) != 3) return SHORT_REPLY;
    for (uint8_t i = 3; i < 6; i++) frame[i] = (uint8_t)Wire.read();
    *value = (uint16_t)(frame[3] | frame[4] << 8);
    return crc8(frame, 5) == frame[5] ? 0 : BAD_CRC;
}

uint8_t configure() {
    uint8_t error = writeWord(APA, 0x2D2D);
    if (!error) error = writeWord(ALARM_LOW_VOLTAGE, 3400);
    if (!error) error = writeWord(POWER_MODE, 1);
    if (!error) error = writeWord(BATTERY_STATUS, 0x0040);
    configured = !error;
    return error;
}

void freeBus() {
    Wire.end();
    for (uint8_t pulse = 0; pulse < 9 && !digitalRead(SDA); pulse++) {
        digitalWrite(SCL, LOW);
        pinMode(SCL, OUTPUT);
        delayMicroseconds(5);
        pinMode(SCL, INPUT);
        delayMicroseconds(5);
    }
    Wire.begin();
}

void onAlarm() { alarmed = true; }

void setup() {
    Serial.begin(115200);
    pinMode(LED_BUILTIN, OUTPUT);
    pinMode(NO_TIMEOUT_JUMPER, INPUT_PULLUP);
    attachInterrupt(digitalPinToInterrupt(ALARM_PIN), onAlarm, FALLING);
    Wire.begin();
    if (digitalRead(NO_TIMEOUT_JUMPER)) Wire.setWireTimeout(25000, true);
    Serial.println(F("started"));
    delay(100);
}

void loop() {
    uint16_t voltage_mv = 0;
    uint8_t error = configured ? 0 : configure();
    if (!error) error = readWord(CELL_VOLTAGE, &voltage_mv);
    Serial.print(error ? F("error=") : F("voltage_mv="));
    Serial.println(error ? error : voltage_mv);
    if (error && !digitalRead(SDA)) freeBus();
    digitalWrite(LED_BUILTIN, alarmed);
    delay(200);
}
