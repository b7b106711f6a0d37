/* The interface between fuel-gauge drivers and applications. */
#ifndef GAUGERIG_ZEPHYR_DRIVERS_FUEL_GAUGE_H
#define GAUGERIG_ZEPHYR_DRIVERS_FUEL_GAUGE_H

#include <zephyr/kernel.h>

#ifdef __cplusplus
extern "C" {
#endif

enum fuel_gauge_prop_type {
    FUEL_GAUGE_AVG_CURRENT,
    FUEL_GAUGE_CURRENT,
    FUEL_GAUGE_CHARGE_CUTOFF,
    FUEL_GAUGE_CYCLE_COUNT,
    FUEL_GAUGE_CONNECT_STATE,
    FUEL_GAUGE_FLAGS,
    FUEL_GAUGE_FULL_CHARGE_CAPACITY,
    FUEL_GAUGE_PRESENT_STATE,
    FUEL_GAUGE_REMAINING_CAPACITY,
    FUEL_GAUGE_RUNTIME_TO_EMPTY,
    FUEL_GAUGE_RUNTIME_TO_FULL,
    FUEL_GAUGE_SBS_MFR_ACCESS,
    FUEL_GAUGE_ABSOLUTE_STATE_OF_CHARGE,
    FUEL_GAUGE_RELATIVE_STATE_OF_CHARGE,
    FUEL_GAUGE_TEMPERATURE,
    FUEL_GAUGE_VOLTAGE,
    FUEL_GAUGE_SBS_MODE,
    FUEL_GAUGE_CHARGE_CURRENT,
    FUEL_GAUGE_CHARGE_VOLTAGE,
    FUEL_GAUGE_STATUS,
    FUEL_GAUGE_DESIGN_CAPACITY,
    FUEL_GAUGE_DESIGN_VOLTAGE,
    FUEL_GAUGE_SBS_ATRATE,
    FUEL_GAUGE_SBS_ATRATE_TIME_TO_FULL,
    FUEL_GAUGE_SBS_ATRATE_TIME_TO_EMPTY,
    FUEL_GAUGE_SBS_ATRATE_OK,
    FUEL_GAUGE_SBS_REMAINING_CAPACITY_ALARM,
    FUEL_GAUGE_SBS_REMAINING_TIME_ALARM,
    FUEL_GAUGE_MANUFACTURER_NAME,
    FUEL_GAUGE_DEVICE_NAME,
    FUEL_GAUGE_DEVICE_CHEMISTRY,
    FUEL_GAUGE_CURRENT_DIRECTION,
    FUEL_GAUGE_STATE_OF_CHARGE_ALARM,
    FUEL_GAUGE_LOW_VOLTAGE_ALARM,
    FUEL_GAUGE_HIGH_VOLTAGE_ALARM,
    FUEL_GAUGE_LOW_CURRENT_ALARM,
    FUEL_GAUGE_HIGH_CURRENT_ALARM,
    FUEL_GAUGE_LOW_TEMPERATURE_ALARM,
    FUEL_GAUGE_HIGH_TEMPERATURE_ALARM,
    FUEL_GAUGE_LOW_GPIO_ALARM,
    FUEL_GAUGE_HIGH_GPIO_ALARM,
    FUEL_GAUGE_GPIO_VOLTAGE,
    FUEL_GAUGE_ADC_MODE,
    FUEL_GAUGE_CC_CONFIG,
    FUEL_GAUGE_COMMON_COUNT,
    FUEL_GAUGE_CUSTOM_BEGIN,
    FUEL_GAUGE_PROP_MAX = UINT16_MAX,
};

typedef uint16_t fuel_gauge_prop_t;

union fuel_gauge_prop_val {
    int avg_current, current, voltage; /* uA and uV */
    bool cutoff, present_state, sbs_at_rate_ok;
    uint8_t absolute_state_of_charge, relative_state_of_charge, state_of_charge_alarm; /* percent */
    uint8_t adc_mode, cc_config;
    uint16_t temperature, low_temperature_alarm, high_temperature_alarm; /* 0.1 K */
    uint16_t design_cap, design_volt;                                    /* mAh and mV */
    uint16_t fg_status, current_direction, sbs_mode, sbs_mfr_access_word, sbs_remaining_capacity_alarm;
    uint16_t sbs_at_rate_time_to_full, sbs_at_rate_time_to_empty, sbs_remaining_time_alarm; /* minutes */
    int16_t sbs_at_rate;
    uint32_t cycle_count, connect_state, flags;
    uint32_t full_charge_capacity, remaining_capacity;                                            /* uAh */
    uint32_t runtime_to_empty, runtime_to_full;                                                   /* minutes */
    uint32_t chg_current, chg_voltage, low_voltage_alarm, high_voltage_alarm;                     /* uA and uV */
    int32_t low_current_alarm, high_current_alarm, gpio_voltage, low_gpio_alarm, high_gpio_alarm; /* uA and uV */
};

struct sbs_gauge_manufacturer_name {
    uint8_t manufacturer_name_length;
    char manufacturer_name[20];
};

struct sbs_gauge_device_name {
    uint8_t device_name_length;
    char device_name[20];
};

struct sbs_gauge_device_chemistry {
    uint8_t device_chemistry_length;
    char device_chemistry[4];
};

struct fuel_gauge_driver_api {
    int (*get_property)(const struct device *dev, fuel_gauge_prop_t property, union fuel_gauge_prop_val *value);
    int (*set_property)(const struct device *dev, fuel_gauge_prop_t property, union fuel_gauge_prop_val value);
    int (*get_buffer_property)(const struct device *dev, fuel_gauge_prop_t property, void *buffer, size_t size);
    int (*battery_cutoff)(const struct device *dev);
};

int fuel_gauge_get_prop(const struct device *dev, fuel_gauge_prop_t property, union fuel_gauge_prop_val *value);
int fuel_gauge_set_prop(const struct device *dev, fuel_gauge_prop_t property, union fuel_gauge_prop_val value);
int fuel_gauge_get_props(const struct device *dev, const fuel_gauge_prop_t *properties,
                         union fuel_gauge_prop_val *values, size_t count);
int fuel_gauge_set_props(const struct device *dev, const fuel_gauge_prop_t *properties,
                         const union fuel_gauge_prop_val *values, size_t count);
int fuel_gauge_get_buffer_prop(const struct device *dev, fuel_gauge_prop_t property, void *buffer, size_t size);
int fuel_gauge_battery_cutoff(const struct device *dev);

#ifdef __cplusplus
}
#endif

#endif
