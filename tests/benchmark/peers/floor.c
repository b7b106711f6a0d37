/* A stand-in for a gauge: every register reads as one constant, with its CRC. */
#include <gaugerig/port.h>

#include "../crc.h"

#define CONSTANT 3778

static uint8_t crc_of_reply(uint8_t address, uint8_t command) {
    const uint8_t frame[] = {(uint8_t)(address << 1), command, (uint8_t)(address << 1 | 1), CONSTANT & 0xFF,
                             CONSTANT >> 8};
#ifdef REMEMBERS_CRC
    static uint8_t known[256];
    return known[command] ? known[command] : (known[command] = crc8(frame, sizeof frame));
#else
    return crc8(frame, sizeof frame);
#endif
}

int gr_i2c_transfer(uint8_t address, const uint8_t *tx, size_t tx_len, uint8_t *rx, size_t rx_len) {
    if (tx_len != 1 || rx_len != 3) return GR_I2C_OK;
    rx[0] = CONSTANT & 0xFF;
    rx[1] = CONSTANT >> 8;
    rx[2] = crc_of_reply(address, tx[0]);
    return GR_I2C_OK;
}
