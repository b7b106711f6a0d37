/* The I2C controller calls. */
#ifndef GAUGERIG_ZEPHYR_DRIVERS_I2C_H
#define GAUGERIG_ZEPHYR_DRIVERS_I2C_H

#include <zephyr/kernel.h>

#ifdef __cplusplus
extern "C" {
#endif

#define I2C_SPEED_STANDARD 1U
#define I2C_SPEED_FAST 2U
#define I2C_SPEED_FAST_PLUS 3U
#define I2C_SPEED_HIGH 4U
#define I2C_SPEED_ULTRA 5U
#define I2C_SPEED_SET(speed) (((speed)&7U) << 1)
#define I2C_SPEED_GET(config) ((config) >> 1 & 7U)
#define I2C_ADDR_10_BITS 0x01U
#define I2C_MODE_CONTROLLER 0x10U
#define I2C_BITRATE_STANDARD 100000
#define I2C_BITRATE_FAST 400000

#define I2C_MSG_WRITE 0x00U
#define I2C_MSG_READ 0x01U
#define I2C_MSG_RW_MASK 0x01U
#define I2C_MSG_STOP 0x02U
#define I2C_MSG_RESTART 0x04U
#define I2C_MSG_ADDR_10_BITS 0x08U

struct i2c_msg {
    uint8_t *buf;
    uint32_t len;
    uint8_t flags;
};

struct i2c_dt_spec {
    const struct device *bus;
    uint16_t addr;
};

#define I2C_DT_SPEC_GET(node)                                                                                          \
    { DEVICE_DT_GET(DT_BUS(node)), DT_REG_ADDR(node) }
#define I2C_DT_SPEC_INST_GET(instance) I2C_DT_SPEC_GET(DT_DRV_INST(instance))

int i2c_configure(const struct device *dev, uint32_t config);
int i2c_recover_bus(const struct device *dev);
static inline bool i2c_is_ready_dt(const struct i2c_dt_spec *spec) { return device_is_ready(spec->bus); }

int i2c_write(const struct device *dev, const uint8_t *bytes, uint32_t count, uint16_t address);
static inline int i2c_write_dt(const struct i2c_dt_spec *spec, const uint8_t *bytes, uint32_t count) {
    return i2c_write(spec->bus, bytes, count, spec->addr);
}

int i2c_read(const struct device *dev, uint8_t *bytes, uint32_t count, uint16_t address);
static inline int i2c_read_dt(const struct i2c_dt_spec *spec, uint8_t *bytes, uint32_t count) {
    return i2c_read(spec->bus, bytes, count, spec->addr);
}

int i2c_transfer(const struct device *dev, struct i2c_msg *msgs, uint8_t count, uint16_t address);
static inline int i2c_transfer_dt(const struct i2c_dt_spec *spec, struct i2c_msg *msgs, uint8_t count) {
    return i2c_transfer(spec->bus, msgs, count, spec->addr);
}

int i2c_write_read(const struct device *dev, uint16_t address, const void *tx, size_t tx_count, void *rx,
                   size_t rx_count);
static inline int i2c_write_read_dt(const struct i2c_dt_spec *spec, const void *tx, size_t tx_count, void *rx,
                                    size_t rx_count) {
    return i2c_write_read(spec->bus, spec->addr, tx, tx_count, rx, rx_count);
}

int i2c_burst_read(const struct device *dev, uint16_t address, uint8_t reg, uint8_t *bytes, uint32_t count);
static inline int i2c_burst_read_dt(const struct i2c_dt_spec *spec, uint8_t reg, uint8_t *bytes, uint32_t count) {
    return i2c_burst_read(spec->bus, spec->addr, reg, bytes, count);
}

int i2c_burst_write(const struct device *dev, uint16_t address, uint8_t reg, const uint8_t *bytes, uint32_t count);
static inline int i2c_burst_write_dt(const struct i2c_dt_spec *spec, uint8_t reg, const uint8_t *bytes,
                                     uint32_t count) {
    return i2c_burst_write(spec->bus, spec->addr, reg, bytes, count);
}

int i2c_reg_read_byte(const struct device *dev, uint16_t address, uint8_t reg, uint8_t *value);
static inline int i2c_reg_read_byte_dt(const struct i2c_dt_spec *spec, uint8_t reg, uint8_t *value) {
    return i2c_reg_read_byte(spec->bus, spec->addr, reg, value);
}

int i2c_reg_write_byte(const struct device *dev, uint16_t address, uint8_t reg, uint8_t value);
static inline int i2c_reg_write_byte_dt(const struct i2c_dt_spec *spec, uint8_t reg, uint8_t value) {
    return i2c_reg_write_byte(spec->bus, spec->addr, reg, value);
}

int i2c_reg_update_byte(const struct device *dev, uint16_t address, uint8_t reg, uint8_t mask, uint8_t value);
static inline int i2c_reg_update_byte_dt(const struct i2c_dt_spec *spec, uint8_t reg, uint8_t mask, uint8_t value) {
    return i2c_reg_update_byte(spec->bus, spec->addr, reg, mask, value);
}

#ifdef __cplusplus
}
#endif

#endif
