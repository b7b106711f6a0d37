/* Zephyr leaves error codes and limits to each controller's driver. These are those of the nRF TWIM. */
#include "shim.h"

#include <zephyr/drivers/i2c.h>

struct controller {
    uint32_t speed_hz;
    uint32_t concat_size;
};

#define DEFINE_CONTROLLER(label)                                                                                       \
    static struct controller label##_data = {DT_PROP_OR(DT_NODELABEL(label), clock_frequency, I2C_BITRATE_STANDARD),   \
                                             DT_PROP_OR(DT_NODELABEL(label), zephyr_concat_buf_size, 16)};             \
    DEVICE_DT_DEFINE(DT_NODELABEL(label), NULL, NULL, &label##_data, NULL, PRE_KERNEL_1, 0, NULL)
GR_ZEPHYR_I2C_NODES(DEFINE_CONTROLLER)

int i2c_configure(const struct device *dev, uint32_t config) {
    struct controller *controller = dev->data;
    const uint32_t speed = I2C_SPEED_GET(config);
    if ((config & I2C_ADDR_10_BITS) || (speed != I2C_SPEED_STANDARD && speed != I2C_SPEED_FAST)) return -EINVAL;
    controller->speed_hz = speed == I2C_SPEED_FAST ? I2C_BITRATE_FAST : I2C_BITRATE_STANDARD;
    return 0;
}

int i2c_recover_bus(const struct device *dev) {
    ARG_UNUSED(dev);
    /* Recovery only toggles the pins, so it does not wait for SCL. */
    gr_i2c_set_timeout_us(1);
    return gr_i2c_recover() == GR_I2C_OK ? 0 : -EBUSY;
}

static int send(const struct device *dev, const struct i2c_msg *msg, uint16_t address) {
    const bool stop = msg->flags & I2C_MSG_STOP;
    const int status = msg->flags & I2C_MSG_READ ? gr_hal_i2c_read(address, msg->buf, msg->len, stop)
                                                 : gr_hal_i2c_write(address, msg->buf, msg->len, stop);
    if (status == GR_I2C_TIMEOUT || status == GR_I2C_BUS_STUCK) i2c_recover_bus(dev);
    return status == GR_I2C_OK ? 0 : -EIO;
}

/* Sends several messages as one, with no START between them. */
static int send_joined(const struct device *dev, const struct i2c_msg *msgs, size_t count, uint16_t address) {
    const struct controller *controller = dev->data;
    size_t size = 0;
    for (size_t i = 0; i < count; i++) size += msgs[i].len;
    if (size > controller->concat_size) {
        printk("%s: %zu joined bytes do not fit; raise DT_N_%s_zephyr_concat_buf_size\n", dev->name, size, dev->name);
        return -ENOSPC;
    }

    uint8_t bytes[size + 1];
    const struct i2c_msg joined = {bytes, (uint32_t)size, msgs[count - 1].flags};
    const bool reads = joined.flags & I2C_MSG_READ;
    for (size_t i = 0, at = 0; !reads && i < count; at += msgs[i++].len)
        if (msgs[i].len) memcpy(bytes + at, msgs[i].buf, msgs[i].len);
    const int result = send(dev, &joined, address);
    for (size_t i = 0, at = 0; reads && result == 0 && i < count; at += msgs[i++].len)
        if (msgs[i].len) memcpy(msgs[i].buf, bytes + at, msgs[i].len);
    return result;
}

static bool continues(const struct i2c_msg *before, const struct i2c_msg *msg) {
    return !(before->flags & I2C_MSG_STOP) && !(msg->flags & (I2C_MSG_RESTART | I2C_MSG_ADDR_10_BITS)) &&
           !((before->flags ^ msg->flags) & I2C_MSG_READ);
}

int i2c_transfer(const struct device *dev, struct i2c_msg *msgs, uint8_t count, uint16_t address) {
    const struct controller *controller = dev->data;
    if (count == 0) return 0;
    __ASSERT(!k_is_in_isr(), "an interrupt handler cannot wait for a transfer");
    msgs[count - 1].flags |= I2C_MSG_STOP;
    gr_i2c_set_speed_hz(controller->speed_hz);
    gr_i2c_set_timeout_us((uint64_t)CONFIG_I2C_NRFX_TRANSFER_TIMEOUT * USEC_PER_MSEC);
    gr_hal_i2c_wait_for_sda(true);

    int result = 0;
    for (size_t first = 0, end = 1; result == 0 && first < count; first = end++) {
        while (end < count && continues(&msgs[end - 1], &msgs[end])) end++;
        if (msgs[first].flags & I2C_MSG_ADDR_10_BITS) result = -ENOTSUP;
        else if (end - first == 1) result = send(dev, &msgs[first], address);
        else result = send_joined(dev, &msgs[first], end - first, address);
    }
    /* A message that was refused may follow one that kept the bus. */
    if (result != 0) gr_hal_i2c_stop();
    return result;
}

int i2c_write(const struct device *dev, const uint8_t *bytes, uint32_t count, uint16_t address) {
    return i2c_transfer(dev, &(struct i2c_msg){(uint8_t *)bytes, count, I2C_MSG_WRITE}, 1, address);
}

int i2c_read(const struct device *dev, uint8_t *bytes, uint32_t count, uint16_t address) {
    return i2c_transfer(dev, &(struct i2c_msg){bytes, count, I2C_MSG_READ}, 1, address);
}

int i2c_write_read(const struct device *dev, uint16_t address, const void *tx, size_t tx_count, void *rx,
                   size_t rx_count) {
    struct i2c_msg msgs[] = {{(uint8_t *)tx, (uint32_t)tx_count, I2C_MSG_WRITE},
                             {rx, (uint32_t)rx_count, I2C_MSG_READ | I2C_MSG_RESTART}};
    return i2c_transfer(dev, msgs, 2, address);
}

int i2c_burst_read(const struct device *dev, uint16_t address, uint8_t reg, uint8_t *bytes, uint32_t count) {
    return i2c_write_read(dev, address, &reg, 1, bytes, count);
}

int i2c_burst_write(const struct device *dev, uint16_t address, uint8_t reg, const uint8_t *bytes, uint32_t count) {
    struct i2c_msg msgs[] = {{&reg, 1, I2C_MSG_WRITE}, {(uint8_t *)bytes, count, I2C_MSG_WRITE}};
    return i2c_transfer(dev, msgs, 2, address);
}

int i2c_reg_read_byte(const struct device *dev, uint16_t address, uint8_t reg, uint8_t *value) {
    return i2c_burst_read(dev, address, reg, value, 1);
}

int i2c_reg_write_byte(const struct device *dev, uint16_t address, uint8_t reg, uint8_t value) {
    const uint8_t bytes[] = {reg, value};
    return i2c_write(dev, bytes, sizeof bytes, address);
}

int i2c_reg_update_byte(const struct device *dev, uint16_t address, uint8_t reg, uint8_t mask, uint8_t value) {
    uint8_t before = 0;
    const int result = i2c_reg_read_byte(dev, address, reg, &before);
    const uint8_t changes = (before ^ value) & mask;
    return result != 0 || changes == 0 ? result : i2c_reg_write_byte(dev, address, reg, before ^ changes);
}
