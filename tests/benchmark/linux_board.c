/* The port's transfer, over /dev/i2c-1. */
#include <fcntl.h>
#include <gaugerig/port.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <sys/ioctl.h>

/* NOLINTNEXTLINE(readability-non-const-parameter): the kernel fills rx */
int gr_i2c_transfer(uint8_t address, const uint8_t *tx, size_t tx_len, uint8_t *rx, size_t rx_len) {
    static int fd = -1;
    if (fd < 0) fd = open("/dev/i2c-1", O_RDWR);
    struct i2c_msg messages[] = {{address, 0, (uint16_t)tx_len, (uint8_t *)tx},
                                 {address, I2C_M_RD, (uint16_t)rx_len, rx}};
    struct i2c_rdwr_ioctl_data list = {messages, rx_len ? 2 : 1};
    return ioctl(fd, I2C_RDWR, &list) < 0 ? GR_I2C_NACK_ADDRESS : GR_I2C_OK;
}
