/* Passes sensor calls to the driver, and converts their values. */
#include <zephyr/drivers/sensor.h>

#define MILLION INT64_C(1000000)

static const struct sensor_driver_api *api_of(const struct device *dev) { return dev->api; }

int sensor_attr_set(const struct device *dev, enum sensor_channel channel, enum sensor_attribute attribute,
                    const struct sensor_value *value) {
    return api_of(dev)->attr_set ? api_of(dev)->attr_set(dev, channel, attribute, value) : -ENOSYS;
}

int sensor_attr_get(const struct device *dev, enum sensor_channel channel, enum sensor_attribute attribute,
                    struct sensor_value *value) {
    return api_of(dev)->attr_get ? api_of(dev)->attr_get(dev, channel, attribute, value) : -ENOSYS;
}

int sensor_trigger_set(const struct device *dev, const struct sensor_trigger *trigger,
                       sensor_trigger_handler_t handler) {
    return api_of(dev)->trigger_set ? api_of(dev)->trigger_set(dev, trigger, handler) : -ENOSYS;
}

int sensor_sample_fetch_chan(const struct device *dev, enum sensor_channel channel) {
    return api_of(dev)->sample_fetch(dev, channel);
}

int sensor_sample_fetch(const struct device *dev) { return sensor_sample_fetch_chan(dev, SENSOR_CHAN_ALL); }

int sensor_channel_get(const struct device *dev, enum sensor_channel channel, struct sensor_value *value) {
    return api_of(dev)->channel_get(dev, channel, value);
}

int64_t sensor_value_to_micro(const struct sensor_value *value) { return value->val1 * MILLION + value->val2; }

int64_t sensor_value_to_milli(const struct sensor_value *value) {
    return value->val1 * INT64_C(1000) + value->val2 / 1000;
}

double sensor_value_to_double(const struct sensor_value *value) { return value->val1 + value->val2 / 1e6; }

float sensor_value_to_float(const struct sensor_value *value) { return (float)sensor_value_to_double(value); }

int sensor_value_from_micro(struct sensor_value *value, int64_t micro) {
    if (!IN_RANGE(micro / MILLION, INT32_MIN, INT32_MAX)) return -ERANGE;
    *value = (struct sensor_value){(int32_t)(micro / MILLION), (int32_t)(micro % MILLION)};
    return 0;
}

int sensor_value_from_milli(struct sensor_value *value, int64_t milli) {
    return IN_RANGE(milli / 1000, INT32_MIN, INT32_MAX) ? sensor_value_from_micro(value, milli * 1000) : -ERANGE;
}

int sensor_value_from_double(struct sensor_value *value, double real) {
    return IN_RANGE(real, INT32_MIN, INT32_MAX) ? sensor_value_from_micro(value, (int64_t)(real * 1e6)) : -ERANGE;
}
