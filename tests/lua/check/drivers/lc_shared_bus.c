/* The gauge shares its bus with an RTC, an EEPROM and a display. With SCAN it lists the bus at boot. */
#include "lc.h"

int main(void) {
    uint8_t zero = 0, time[7] = {0};
    delay_ms(100);
#ifdef SCAN
    for (uint8_t address = 8; address < 0x78; address++)
        if (gr_i2c_transfer(address, NULL, 0, NULL, 0) == GR_I2C_OK) printf("found 0x%02X\n", address);
#endif
    for (uint16_t slot = 0;; delay_ms(250), slot++) {
        const uint8_t pixels[9] = {0x40, (uint8_t)slot};
        gr_i2c_transfer(0x3C, pixels, sizeof pixels, NULL, 0);
        if (slot % 20) continue;
        gr_i2c_transfer(0x68, &zero, 1, time, 7);
        uint16_t mv;
        if (!lc_ready() || !lc_read(VOLT, &mv)) {
#ifdef BUG_GIVES_UP
            for (;; delay_ms(250)) gr_i2c_transfer(0x3C, pixels, sizeof pixels, NULL, 0);
#endif
            continue;
        }
        const uint8_t record[4] = {(uint8_t)(slot >> 8), (uint8_t)slot, (uint8_t)mv, (uint8_t)(mv >> 8)};
        gr_i2c_transfer(0x50, record, 4, NULL, 0);
        printf("%02x:%02x:%02x %u mV\n", time[2], time[1], time[0], mv);
    }
}
