/* The interface between sensor drivers and applications, with the electrical and thermal channels. */
#ifndef GAUGERIG_ZEPHYR_DRIVERS_SENSOR_H
#define GAUGERIG_ZEPHYR_DRIVERS_SENSOR_H

#include <zephyr/kernel.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The value is val1 + val2 / 1000000, and both parts have its sign. */
struct sensor_value {
    int32_t val1;
    int32_t val2;
};

enum sensor_channel {
    SENSOR_CHAN_DIE_TEMP,
    SENSOR_CHAN_AMBIENT_TEMP,
    SENSOR_CHAN_VOLTAGE,
    SENSOR_CHAN_VSHUNT,
    SENSOR_CHAN_CURRENT,
    SENSOR_CHAN_POWER,
    SENSOR_CHAN_RESISTANCE,
    SENSOR_CHAN_GAUGE_VOLTAGE,
    SENSOR_CHAN_GAUGE_AVG_CURRENT,
    SENSOR_CHAN_GAUGE_STDBY_CURRENT,
    SENSOR_CHAN_GAUGE_MAX_LOAD_CURRENT,
    SENSOR_CHAN_GAUGE_TEMP,
    SENSOR_CHAN_GAUGE_STATE_OF_CHARGE,
    SENSOR_CHAN_GAUGE_FULL_CHARGE_CAPACITY,
    SENSOR_CHAN_GAUGE_REMAINING_CHARGE_CAPACITY,
    SENSOR_CHAN_GAUGE_NOM_AVAIL_CAPACITY,
    SENSOR_CHAN_GAUGE_FULL_AVAIL_CAPACITY,
    SENSOR_CHAN_GAUGE_AVG_POWER,
    SENSOR_CHAN_GAUGE_STATE_OF_HEALTH,
    SENSOR_CHAN_GAUGE_TIME_TO_EMPTY,
    SENSOR_CHAN_GAUGE_TIME_TO_FULL,
    SENSOR_CHAN_GAUGE_CYCLE_COUNT,
    SENSOR_CHAN_GAUGE_DESIGN_VOLTAGE,
    SENSOR_CHAN_GAUGE_DESIRED_VOLTAGE,
    SENSOR_CHAN_GAUGE_DESIRED_CHARGING_CURRENT,
    SENSOR_CHAN_ALL,
    SENSOR_CHAN_COMMON_COUNT,
    SENSOR_CHAN_PRIV_START = SENSOR_CHAN_COMMON_COUNT,
    SENSOR_CHAN_MAX = INT16_MAX,
};

enum sensor_attribute {
    SENSOR_ATTR_SAMPLING_FREQUENCY,
    SENSOR_ATTR_LOWER_THRESH,
    SENSOR_ATTR_UPPER_THRESH,
    SENSOR_ATTR_HYSTERESIS,
    SENSOR_ATTR_OVERSAMPLING,
    SENSOR_ATTR_FULL_SCALE,
    SENSOR_ATTR_OFFSET,
    SENSOR_ATTR_CALIB_TARGET,
    SENSOR_ATTR_CONFIGURATION,
    SENSOR_ATTR_CALIBRATION,
    SENSOR_ATTR_FEATURE_MASK,
    SENSOR_ATTR_ALERT,
    SENSOR_ATTR_COMMON_COUNT,
    SENSOR_ATTR_PRIV_START = SENSOR_ATTR_COMMON_COUNT,
    SENSOR_ATTR_MAX = INT16_MAX,
};

enum sensor_trigger_type {
    SENSOR_TRIG_TIMER,
    SENSOR_TRIG_DATA_READY,
    SENSOR_TRIG_DELTA,
    SENSOR_TRIG_THRESHOLD,
    SENSOR_TRIG_COMMON_COUNT,
    SENSOR_TRIG_PRIV_START = SENSOR_TRIG_COMMON_COUNT,
    SENSOR_TRIG_MAX = INT16_MAX,
};

struct sensor_trigger {
    enum sensor_trigger_type type;
    enum sensor_channel chan;
};

typedef void (*sensor_trigger_handler_t)(const struct device *dev, const struct sensor_trigger *trigger);

struct sensor_driver_api {
    int (*attr_set)(const struct device *dev, enum sensor_channel channel, enum sensor_attribute attribute,
                    const struct sensor_value *value);
    int (*attr_get)(const struct device *dev, enum sensor_channel channel, enum sensor_attribute attribute,
                    struct sensor_value *value);
    int (*trigger_set)(const struct device *dev, const struct sensor_trigger *trigger,
                       sensor_trigger_handler_t handler);
    int (*sample_fetch)(const struct device *dev, enum sensor_channel channel);
    int (*channel_get)(const struct device *dev, enum sensor_channel channel, struct sensor_value *value);
};

#define SENSOR_DEVICE_DT_DEFINE DEVICE_DT_DEFINE
#define SENSOR_DEVICE_DT_INST_DEFINE DEVICE_DT_INST_DEFINE

int sensor_attr_set(const struct device *dev, enum sensor_channel channel, enum sensor_attribute attribute,
                    const struct sensor_value *value);
int sensor_attr_get(const struct device *dev, enum sensor_channel channel, enum sensor_attribute attribute,
                    struct sensor_value *value);
int sensor_trigger_set(const struct device *dev, const struct sensor_trigger *trigger,
                       sensor_trigger_handler_t handler);
int sensor_sample_fetch(const struct device *dev);
int sensor_sample_fetch_chan(const struct device *dev, enum sensor_channel channel);
int sensor_channel_get(const struct device *dev, enum sensor_channel channel, struct sensor_value *value);

int64_t sensor_value_to_micro(const struct sensor_value *value);
int64_t sensor_value_to_milli(const struct sensor_value *value);
double sensor_value_to_double(const struct sensor_value *value);
float sensor_value_to_float(const struct sensor_value *value);
int sensor_value_from_micro(struct sensor_value *value, int64_t micro);
int sensor_value_from_milli(struct sensor_value *value, int64_t milli);
int sensor_value_from_double(struct sensor_value *value, double real);

#ifdef __cplusplus
}
#endif

#endif
