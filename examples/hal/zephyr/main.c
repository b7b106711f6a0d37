/* Reads an LC709205F's voltage each second. Build: gaugerig cc --hal zephyr -o my.so main.c */
#include <zephyr/drivers/i2c.h>
#include <zephyr/kernel.h>
#include <zephyr/logging/log.h>
#include <zephyr/sys/byteorder.h>
#include <zephyr/sys/crc.h>

LOG_MODULE_REGISTER(battery);

#define ADDRESS 0x0B

enum { CELL_VOLTAGE = 0x09, APA = 0x0B, POWER_MODE = 0x15 };
enum { APA_1000_MAH = 0x2D2D, OPERATIONAL = 1 };

static const struct i2c_dt_spec gauge = {.bus = DEVICE_DT_GET(DT_NODELABEL(i2c0)), .addr = ADDRESS};

static int read_word(uint8_t command, uint16_t *value) {
    uint8_t frame[6] = {ADDRESS << 1, command, ADDRESS << 1 | 1};
    const int error = i2c_burst_read_dt(&gauge, command, frame + 3, 3);
    if (error) return error;
    if (crc8_ccitt(0, frame, 5) != frame[5]) return -EBADMSG;
    *value = sys_get_le16(frame + 3);
    return 0;
}

static int write_word(uint8_t command, uint16_t value) {
    uint8_t frame[5] = {ADDRESS << 1, command};
    sys_put_le16(value, frame + 2);
    frame[4] = crc8_ccitt(0, frame, 4);
    return i2c_write_dt(&gauge, frame + 1, 4);
}

int main(void) {
    do k_msleep(100);
    while (write_word(APA, APA_1000_MAH) != 0 || write_word(POWER_MODE, OPERATIONAL) != 0);

    for (;;) {
        k_sleep(K_SECONDS(1));
        uint16_t voltage_mv = 0;
        const int error = read_word(CELL_VOLTAGE, &voltage_mv);
        if (error) LOG_ERR("read failed: %d", error);
        else printk("voltage_mv=%u\n", voltage_mv);
    }
}
