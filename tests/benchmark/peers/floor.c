/* The least that can stand in for a gauge: every register reads as one constant, with its CRC. */
#include <gaugerig/port.h>

#include "../crc.h"

#define CONSTANT 3778

int gr_i2c_transfer(uint8_t address, const uint8_t *tx, size_t tx_len, uint8_t *rx, size_t rx_len) {
    if (tx_len != 1 || rx_len != 3) return GR_I2C_OK;
    const uint8_t frame[] = {(uint8_t)(address << 1), tx[0], (uint8_t)(address << 1 | 1), CONSTANT & 0xFF,
                             CONSTANT >> 8};
    rx[0] = frame[3];
    rx[1] = frame[4];
    rx[2] = crc8(frame, sizeof frame);
    return GR_I2C_OK;
}
