/* 8-bit CRCs. */
#ifndef GAUGERIG_ZEPHYR_SYS_CRC_H
#define GAUGERIG_ZEPHYR_SYS_CRC_H

#include <zephyr/toolchain.h>

#ifdef __cplusplus
extern "C" {
#endif

#define CRC8_CCITT_INITIAL_VALUE 0xFF

/* With reversed, bits go in lowest first, and the polynomial must be given reflected. */
uint8_t crc8(const uint8_t *bytes, size_t count, uint8_t polynomial, uint8_t initial, bool reversed);
uint8_t crc8_ccitt(uint8_t initial, const void *bytes, size_t count);

#ifdef __cplusplus
}
#endif

#endif
