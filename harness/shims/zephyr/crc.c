/* These are weak, as a driver that does not use Zephyr's may have a crc8 of its own. */
#include <zephyr/sys/crc.h>

static uint8_t divide(const uint8_t *bytes, size_t count, uint8_t polynomial, uint8_t crc, bool reversed) {
    for (size_t i = 0; i < 8 * count; i++) {
        if (i % 8 == 0) crc ^= bytes[i / 8];
        const bool carry = crc & (reversed ? 0x01 : 0x80);
        crc = (uint8_t)((reversed ? crc >> 1 : crc << 1) ^ (carry ? polynomial : 0));
    }
    return crc;
}

__weak uint8_t crc8(const uint8_t *bytes, size_t count, uint8_t polynomial, uint8_t initial, bool reversed) {
    return divide(bytes, count, polynomial, initial, reversed);
}

__weak uint8_t crc8_ccitt(uint8_t initial, const void *bytes, size_t count) {
    return divide(bytes, count, 0x07, initial, false);
}
