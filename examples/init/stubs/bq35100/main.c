/* A stand-in for your firmware. Yours needs only a board layer that calls <gaugerig/port.h>, as this does. */
#include <gaugerig/port.h>
#include <stdio.h>

enum { ADDRESS = 0x55, GE_PIN = 0, CONTROL = 0x00, VOLTAGE = 0x08, INITCOMP = 1 << 7 };

static bool read_once(uint8_t command, unsigned *value) {
    uint8_t reply[2] = {0};
    const int status = gr_i2c_transfer(ADDRESS, &command, 1, reply, sizeof reply);
    if (status == GR_I2C_BUS_STUCK) gr_i2c_recover();
    *value = reply[0] + 256U * reply[1];
    return status == GR_I2C_OK;
}

/* There is no CRC, so a value counts only if it comes twice, and is not what an idle bus gives. */
static bool read_register(uint8_t command, unsigned *value) {
    unsigned again = 0;
    return read_once(command, value) && read_once(command, &again) && again == *value && again != 0xFFFF;
}

int main(void) {
    for (;;) {
        unsigned status = 0, voltage_mv = 0;
        gr_pin_write(GE_PIN, true);
        gr_delay_us(300000);
        if (read_register(CONTROL, &status) && (status & INITCOMP) && read_register(VOLTAGE, &voltage_mv))
            printf("voltage_mv=%u\n", voltage_mv);
        gr_pin_write(GE_PIN, false);
        gr_delay_us(700000);
    }
}
