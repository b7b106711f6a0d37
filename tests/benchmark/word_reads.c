/* Sets an LC709205F up, reads its voltage and RSOC in turn, READ_COUNT times in all, and checks each CRC. */
#include <gaugerig/port.h>
#include <stdio.h>
#include <stdlib.h>

#include "crc.h"

enum { GAUGE = 0x0B, CELL_VOLTAGE = 0x09, APA = 0x0B, RSOC = 0x0D, POWER_MODE = 0x15, BATTERY_STATUS = 0x19 };

static bool write_word(uint8_t code, uint16_t value) {
    uint8_t frame[] = {GAUGE << 1, code, (uint8_t)value, (uint8_t)(value >> 8), 0};
    frame[4] = crc8(frame, 4);
    return gr_i2c_transfer(GAUGE, frame + 1, 4, NULL, 0) == GR_I2C_OK;
}

static bool read_word(uint8_t code) {
    uint8_t frame[6] = {GAUGE << 1, code, GAUGE << 1 | 1};
    return gr_i2c_transfer(GAUGE, &code, 1, frame + 3, 3) == GR_I2C_OK && crc8(frame, 5) == frame[5];
}

int main(void) {
    const char *count_text = getenv("READ_COUNT");
    const long count = count_text ? strtol(count_text, NULL, 10) : 0;
    long good_count = 0;
    if (write_word(APA, 0x2D2D) && write_word(POWER_MODE, 1) && write_word(BATTERY_STATUS, 0x0040)) {
        for (long i = 0; i < count; i++) good_count += read_word(i % 2 ? RSOC : CELL_VOLTAGE);
    }
    printf("%ld good reads\n", good_count);
    gr_sleep_us(GR_FOREVER);
    return 0;
}
