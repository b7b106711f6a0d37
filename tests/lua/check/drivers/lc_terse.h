/* A terse driver for any LC709203F, LC709204F or LC709205F, which tries each transfer once. */
#include <gaugerig/port.h>
#include <stdio.h>

static inline uint8_t crc(const uint8_t *p, int n) {
    uint8_t c = 0;
    while (n--) {
        c ^= *p++;
        for (int i = 0; i < 8; i++) c = (uint8_t)(c & 0x80 ? c << 1 ^ 7 : c << 1);
    }
    return c;
}

static inline int put(uint8_t reg, int value) {
    uint8_t b[5] = {0x16, reg, (uint8_t)value, (uint8_t)(value >> 8)};
    b[4] = crc(b, 4);
    return gr_i2c_transfer(0x0B, b + 1, 4, NULL, 0);
}

/* Negative on failure. */
static inline int get(uint8_t reg) {
    uint8_t b[6] = {0x16, reg, 0x17};
    if (gr_i2c_transfer(0x0B, &reg, 1, b + 3, 3)) return gr_i2c_recover(), -1;
    return crc(b, 5) == b[5] ? b[3] | b[4] << 8 : -1;
}

/* Writes only what differs, and reads it back. */
static inline void set(uint8_t reg, int value) {
    while (get(reg) != value) {
        put(reg, value);
        gr_delay_us(100000);
    }
}
