/* The least that firmware needs to run on a rig: its I2C and delay calls go to <gaugerig/port.h>. */
#include <gaugerig/port.h>
#include <stdio.h>

#define ADDRESS 0x0B

static uint8_t crc8(const uint8_t *bytes, size_t count) {
    uint8_t crc = 0;
    for (size_t i = 0; i < 8 * count; i++) {
        const bool feedback = (crc ^ bytes[i / 8] << i % 8) & 0x80;
        crc = (uint8_t)(crc << 1 ^ (feedback ? 0x07 : 0));
    }
    return crc;
}

static bool read_word(uint8_t command, unsigned *value) {
    uint8_t frame[6] = {ADDRESS << 1, command, ADDRESS << 1 | 1};
    if (gr_i2c_transfer(ADDRESS, &command, 1, frame + 3, 3) != 0 || crc8(frame, 5) != frame[5]) return false;
    *value = frame[3] | (unsigned)frame[4] << 8;
    return true;
}

static void write_word(uint8_t command, uint16_t value) {
    uint8_t frame[5] = {ADDRESS << 1, command, (uint8_t)value, (uint8_t)(value >> 8)};
    frame[4] = crc8(frame, 4);
    gr_i2c_transfer(ADDRESS, frame + 1, 4, NULL, 0);
}

int main(void) {
    gr_delay_us(100000);
    write_word(0x0B, 0x2D2D); /* APA for 1000 mAh */
    write_word(0x15, 1);      /* Operational mode */
    for (;;) {
        unsigned voltage_mv = 0;
        gr_delay_us(1000000);
        if (read_word(0x09, &voltage_mv)) printf("voltage_mv=%u\n", voltage_mv);
    }
}
