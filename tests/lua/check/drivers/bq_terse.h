/* A terse bq35100 driver, which tries each transfer once. */
#include <gaugerig/port.h>
#include <stdio.h>

/* Negative on failure. */
static inline int word(uint8_t code) {
    uint8_t in[2];
    if (gr_i2c_transfer(0x55, &code, 1, in, 2) == 0) return in[0] | in[1] << 8;
    gr_i2c_recover();
    return -1;
}

static inline void subcommand(uint16_t code) {
    if (gr_i2c_transfer(0x55, (uint8_t[]){0x00, (uint8_t)code, (uint8_t)(code >> 8)}, 3, NULL, 0)) gr_i2c_recover();
}

static inline void store(uint16_t address, const uint8_t *data, uint8_t count) {
    uint8_t out[8] = {0x3E, (uint8_t)address, (uint8_t)(address >> 8)}, sum = (uint8_t)(out[1] + out[2]);
    for (unsigned i = 0; i < count; i++) sum += out[3 + i] = data[i];
    gr_i2c_transfer(0x55, out, 3U + count, NULL, 0);
    gr_i2c_transfer(0x55, (uint8_t[]){0x60, (uint8_t)~sum, (uint8_t)(count + 4)}, 3, NULL, 0);
    gr_delay_us(100000);
}
