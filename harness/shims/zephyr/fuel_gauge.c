/* Passes fuel-gauge calls to the driver. */
#include <zephyr/drivers/fuel_gauge.h>

static const struct fuel_gauge_driver_api *api_of(const struct device *dev) { return dev->api; }

int fuel_gauge_get_prop(const struct device *dev, fuel_gauge_prop_t property, union fuel_gauge_prop_val *value) {
    return api_of(dev)->get_property ? api_of(dev)->get_property(dev, property, value) : -ENOSYS;
}

int fuel_gauge_set_prop(const struct device *dev, fuel_gauge_prop_t property, union fuel_gauge_prop_val value) {
    return api_of(dev)->set_property ? api_of(dev)->set_property(dev, property, value) : -ENOSYS;
}

int fuel_gauge_get_props(const struct device *dev, const fuel_gauge_prop_t *properties,
                         union fuel_gauge_prop_val *values, size_t count) {
    int result = 0;
    for (size_t i = 0; result == 0 && i < count; i++) result = fuel_gauge_get_prop(dev, properties[i], &values[i]);
    return result;
}

int fuel_gauge_set_props(const struct device *dev, const fuel_gauge_prop_t *properties,
                         const union fuel_gauge_prop_val *values, size_t count) {
    int result = 0;
    for (size_t i = 0; result == 0 && i < count; i++) result = fuel_gauge_set_prop(dev, properties[i], values[i]);
    return result;
}

int fuel_gauge_get_buffer_prop(const struct device *dev, fuel_gauge_prop_t property, void *buffer, size_t size) {
    return api_of(dev)->get_buffer_property ? api_of(dev)->get_buffer_property(dev, property, buffer, size) : -ENOSYS;
}

int fuel_gauge_battery_cutoff(const struct device *dev) {
    return api_of(dev)->battery_cutoff ? api_of(dev)->battery_cutoff(dev) : -ENOSYS;
}
