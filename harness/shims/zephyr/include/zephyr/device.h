/* Devices, and how drivers define them. */
#ifndef GAUGERIG_ZEPHYR_DEVICE_H
#define GAUGERIG_ZEPHYR_DEVICE_H

#include <errno.h>
#include <zephyr/devicetree.h>
#include <zephyr/init.h>

#ifdef __cplusplus
extern "C" {
#endif

struct device_state {
    int init_res;
    bool initialized;
};

struct device {
    const char *name;
    const void *config;
    const void *api;
    struct device_state *state;
    void *data;
    int (*init)(const struct device *dev);
};

bool device_is_ready(const struct device *dev);
const struct device *device_get_binding(const char *name);

#define DEVICE_DT_NAME_GET(node) UTIL_CAT(gr_device_, node)
#define DEVICE_DT_GET(node) (&DEVICE_DT_NAME_GET(node))
#define DEVICE_DT_INST_GET(instance) DEVICE_DT_GET(DT_DRV_INST(instance))
#define DEVICE_DT_GET_OR_NULL(node) COND_CODE_1(DT_NODE_EXISTS(node), (DEVICE_DT_GET(node)), (NULL))
#define DEVICE_DT_GET_ONE(compatible) DEVICE_DT_GET(DT_INST(0, compatible))
#define DEVICE_DT_GET_ANY(compatible) DEVICE_DT_GET_OR_NULL(DT_INST(0, compatible))
#define DEVICE_DT_NAME(node) DT_PROP_OR(node, label, &STRINGIFY(node)[sizeof "DT_N_" - 1])
#define DEVICE_API(kind, name) const struct kind##_driver_api name

#define DEVICE_DT_DEFINE(node, init, pm, data, config, level, priority, api)                                           \
    static struct device_state UTIL_CAT(gr_state_, node);                                                              \
    const struct device DEVICE_DT_NAME_GET(node) = {DEVICE_DT_NAME(node),       config, api,                           \
                                                    &UTIL_CAT(gr_state_, node), data,   init};                         \
    GR_ZEPHYR_INIT(node, level, priority, NULL, DEVICE_DT_GET(node))
#define DEVICE_DT_INST_DEFINE(instance, ...) DEVICE_DT_DEFINE(DT_DRV_INST(instance), __VA_ARGS__)

/* clang-format off */
#define GR_ZEPHYR_I2C_NODES(node) node(i2c0) node(i2c1) node(i2c2) node(i2c3)
#define GR_ZEPHYR_GPIO_NODES(node)                                                                                     \
    node(gpio0) node(gpio1) node(gpio2) node(gpio3) node(gpio4) node(gpio5) node(gpio6) node(gpio7)
/* clang-format on */
#define GR_ZEPHYR_DECLARE_DEVICE(label) extern const struct device DEVICE_DT_NAME_GET(DT_NODELABEL(label));
GR_ZEPHYR_I2C_NODES(GR_ZEPHYR_DECLARE_DEVICE)
GR_ZEPHYR_GPIO_NODES(GR_ZEPHYR_DECLARE_DEVICE)
DT_NODES(GR_ZEPHYR_DECLARE_DEVICE)

#ifdef __cplusplus
}
#endif

#endif
