/* A sensor driver in Zephyr's usual shape. */
#define DT_DRV_COMPAT test_sensor

#include <zephyr/drivers/gpio.h>
#include <zephyr/drivers/i2c.h>
#include <zephyr/drivers/sensor.h>
#include <zephyr/logging/log.h>
#include <zephyr/pm/device.h>
#include <zephyr/sys/byteorder.h>

LOG_MODULE_REGISTER(driver, CONFIG_SENSOR_LOG_LEVEL);

struct config {
    struct i2c_dt_spec i2c;
    struct gpio_dt_spec alarm;
    int offset_mv;
};

static int fetch(const struct device *dev, enum sensor_channel channel) {
    const struct config *config = dev->config;
    return channel == SENSOR_CHAN_ALL ? i2c_burst_read_dt(&config->i2c, 0x09, dev->data, 3) : -ENOTSUP;
}

static int get(const struct device *dev, enum sensor_channel channel, struct sensor_value *value) {
    const struct config *config = dev->config;
    if (channel != SENSOR_CHAN_GAUGE_VOLTAGE) return -ENOTSUP;
    return sensor_value_from_milli(value, sys_get_le16(dev->data) + config->offset_mv);
}

static int init(const struct device *dev) {
    const struct config *config = dev->config;
    LOG_INF("%s on %s, alarm on %s.%d", dev->name, config->i2c.bus->name,
            config->alarm.port ? config->alarm.port->name : "none", config->alarm.pin);
    LOG_DBG("hidden");
    k_msleep(100);
    return fetch(dev, SENSOR_CHAN_ALL);
}

static DEVICE_API(sensor, api) = {.sample_fetch = fetch, .channel_get = get};

#define DEFINE(n)                                                                                                      \
    static uint8_t reply_##n[3];                                                                                       \
    static const struct config config_##n = {                                                                          \
        .i2c = I2C_DT_SPEC_INST_GET(n),                                                                                \
        .alarm = GPIO_DT_SPEC_INST_GET_OR(n, alarm_gpios, {0}),                                                        \
        IF_ENABLED(DT_INST_NODE_HAS_PROP(n, offset_mv), (.offset_mv = DT_INST_PROP(n, offset_mv), ))};                 \
    SENSOR_DEVICE_DT_INST_DEFINE(n, init, PM_DEVICE_DT_INST_GET(n), reply_##n, &config_##n, POST_KERNEL,               \
                                 CONFIG_SENSOR_INIT_PRIORITY, &api);

DT_INST_FOREACH_STATUS_OKAY(DEFINE)

static int late(void) { return printf("late\n"); }
SYS_INIT(late, APPLICATION, 0)

static int early(void) { return printf("early\n"); }
SYS_INIT(early, POST_KERNEL, 10)
