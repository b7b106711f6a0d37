// Reads an LC709205F's voltage each second through Mbed OS.
#include "mbed.h"

enum { ADDRESS = 0x0B << 1, CELL_VOLTAGE = 0x09, APA = 0x0B, POWER_MODE = 0x15 };

static I2C i2c(I2C_SDA, I2C_SCL);

static uint8_t crc8(const uint8_t *bytes, size_t count) {
    uint8_t crc = 0;
    for (size_t i = 0; i < count; i++) {
        crc ^= bytes[i];
        for (int bit = 0; bit < 8; bit++) crc = (uint8_t)(crc << 1 ^ (crc & 0x80 ? 0x07 : 0));
    }
    return crc;
}

static bool read_word(uint8_t command, unsigned *value) {
    uint8_t frame[6] = {ADDRESS, command, ADDRESS | 1};
    char *bytes = reinterpret_cast<char *>(frame);
    if (i2c.write(ADDRESS, bytes + 1, 1, true) != 0 || i2c.read(ADDRESS, bytes + 3, 3) != 0) return false;
    *value = frame[3] | (unsigned)frame[4] << 8;
    return crc8(frame, 5) == frame[5];
}

static bool write_word(uint8_t command, uint16_t value) {
    uint8_t frame[5] = {ADDRESS, command, (uint8_t)value, (uint8_t)(value >> 8)};
    frame[4] = crc8(frame, 4);
    return i2c.write(ADDRESS, reinterpret_cast<char *>(frame + 1), 4) == 0;
}

int main() {
    do {
        ThisThread::sleep_for(100ms);
    } while (!write_word(APA, 0x2D2D) || !write_word(POWER_MODE, 1)); // 1000 mAh; operational

    for (;;) {
        unsigned voltage_mv = 0;
        ThisThread::sleep_for(1s);
        if (read_word(CELL_VOLTAGE, &voltage_mv)) printf("voltage_mv=%u\n", voltage_mv);
    }
}
