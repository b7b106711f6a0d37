/* A correct LC709205F driver that meets a failed read in one of four ways. */
#include <gaugerig/port.h>
#include <stdio.h>

enum { RETRY, SKIP, LOG_AND_SET_UP, PRINT_STATUS };
#ifndef STYLE
#define STYLE PRINT_STATUS
#endif

static const uint16_t settings[][2] = {{0x0B, 0x2D2D}, {0x15, 1}};

int style = STYLE;
uint16_t voltage_mv;

static uint8_t crc8(const uint8_t *bytes, size_t count) {
    uint8_t crc = 0;
    for (size_t i = 0; i < 8 * count; i++)
        crc = (uint8_t)(crc << 1 ^ ((crc ^ bytes[i / 8] << i % 8) & 0x80 ? 0x07 : 0));
    return crc;
}

static bool transfer(const uint8_t *tx, size_t tx_len, uint8_t *rx, size_t rx_len) {
    const int status = gr_i2c_transfer(0x0B, tx, tx_len, rx, rx_len);
    if (status == GR_I2C_BUS_STUCK) gr_i2c_recover();
    return status == GR_I2C_OK;
}

static bool read_word(uint8_t code, uint16_t *value) {
    for (int attempt = 0; attempt < (style == RETRY ? 3 : 1); attempt++) {
        uint8_t frame[] = {0x16, code, 0x17, 0, 0, 0};
        if (!transfer(&code, 1, frame + 3, 3)) continue;
        if (crc8(frame, 5) == frame[5]) {
            *value = (uint16_t)(frame[3] | frame[4] << 8);
            return true;
        }
        if (style == LOG_AND_SET_UP)
            printf("bad frame %02x %02x, value %d\n", frame[3], frame[4], frame[3] | frame[4] << 8);
    }
    return false;
}

static bool is_set_up(void) {
    uint16_t value = 0;
    return read_word(0x0B, &value) && value == settings[0][1] && read_word(0x15, &value) && value == settings[1][1];
}

static void set_up(void) {
    for (size_t i = 0; i < 2; i++) {
        uint8_t frame[] = {0x16, (uint8_t)settings[i][0], (uint8_t)settings[i][1], (uint8_t)(settings[i][1] >> 8), 0};
        frame[4] = crc8(frame, 4);
        transfer(frame + 1, 4, NULL, 0);
    }
}

int main(void) {
    for (;; gr_delay_us(1000000)) {
        const bool is_ready = is_set_up();
        const bool has_read = is_ready && read_word(0x09, &voltage_mv);
        if (!is_ready || (!has_read && style == LOG_AND_SET_UP)) set_up();
#ifndef SILENT
        if (style == PRINT_STATUS) printf("error=%d mv=%d\n", !has_read, has_read ? voltage_mv : 0);
        else if (has_read) printf("Battery: %d.%03d V\n", voltage_mv / 1000, voltage_mv % 1000);
#endif
    }
}
