#include "crc.h"

static uint8_t table[256];

__attribute__((constructor)) static void fill_table(void) {
    for (size_t i = 0; i < sizeof table; i++) table[i] = shift_byte_out((uint8_t)i);
}

uint8_t crc8(const uint8_t *bytes, size_t count) {
    uint8_t crc = 0;
    for (size_t i = 0; i < count; i++) crc = table[crc ^ bytes[i]];
    return crc;
}
