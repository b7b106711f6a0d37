#include "crc.h"

uint8_t crc8(const uint8_t *bytes, size_t count) {
    uint8_t crc = 0;
    for (size_t i = 0; i < count; i++) crc = shift_byte_out(crc ^ bytes[i]);
    return crc;
}
