/* The gauge's CRC-8, polynomial 0x07. crc_loop.c and crc_table.c each define it. */
#ifndef BENCHMARK_CRC_H
#define BENCHMARK_CRC_H

#include <stddef.h>
#include <stdint.h>

uint8_t crc8(const uint8_t *bytes, size_t count);

static inline uint8_t shift_byte_out(uint8_t crc) {
    for (int bit = 0; bit < 8; bit++) crc = (uint8_t)(crc & 0x80 ? crc << 1 ^ 0x07 : crc << 1);
    return crc;
}

#endif
