/* Pins and their callbacks. */
#ifndef GAUGERIG_ZEPHYR_DRIVERS_GPIO_H
#define GAUGERIG_ZEPHYR_DRIVERS_GPIO_H

#include <zephyr/kernel.h>

#ifdef __cplusplus
extern "C" {
#endif

#define GPIO_ACTIVE_HIGH 0U
#define GPIO_ACTIVE_LOW (1U << 0)
#define GPIO_SINGLE_ENDED (1U << 1)
#define GPIO_LINE_OPEN_DRAIN (1U << 2)
#define GPIO_PULL_UP (1U << 4)
#define GPIO_PULL_DOWN (1U << 5)
#define GPIO_DISCONNECTED 0U
#define GPIO_INPUT (1U << 16)
#define GPIO_OUTPUT (1U << 17)
#define GPIO_OUTPUT_INIT_LOW (1U << 18)
#define GPIO_OUTPUT_INIT_HIGH (1U << 19)
#define GPIO_OUTPUT_INIT_LOGICAL (1U << 20)
#define GPIO_INT_DISABLE (1U << 21)
#define GPIO_INT_ENABLE (1U << 22)
#define GPIO_INT_LEVELS_LOGICAL (1U << 23)
#define GPIO_INT_EDGE (1U << 24)
#define GPIO_INT_LOW_0 (1U << 25)
#define GPIO_INT_HIGH_1 (1U << 26)

#define GPIO_OPEN_SOURCE GPIO_SINGLE_ENDED
#define GPIO_OPEN_DRAIN (GPIO_SINGLE_ENDED | GPIO_LINE_OPEN_DRAIN)
#define GPIO_OUTPUT_LOW (GPIO_OUTPUT | GPIO_OUTPUT_INIT_LOW)
#define GPIO_OUTPUT_HIGH (GPIO_OUTPUT | GPIO_OUTPUT_INIT_HIGH)
#define GPIO_OUTPUT_INACTIVE (GPIO_OUTPUT_LOW | GPIO_OUTPUT_INIT_LOGICAL)
#define GPIO_OUTPUT_ACTIVE (GPIO_OUTPUT_HIGH | GPIO_OUTPUT_INIT_LOGICAL)
#define GPIO_INT_LEVEL_LOW (GPIO_INT_ENABLE | GPIO_INT_LOW_0)
#define GPIO_INT_LEVEL_HIGH (GPIO_INT_ENABLE | GPIO_INT_HIGH_1)
#define GPIO_INT_LEVEL_INACTIVE (GPIO_INT_LEVEL_LOW | GPIO_INT_LEVELS_LOGICAL)
#define GPIO_INT_LEVEL_ACTIVE (GPIO_INT_LEVEL_HIGH | GPIO_INT_LEVELS_LOGICAL)
#define GPIO_INT_EDGE_FALLING (GPIO_INT_LEVEL_LOW | GPIO_INT_EDGE)
#define GPIO_INT_EDGE_RISING (GPIO_INT_LEVEL_HIGH | GPIO_INT_EDGE)
#define GPIO_INT_EDGE_BOTH (GPIO_INT_EDGE_FALLING | GPIO_INT_EDGE_RISING)
#define GPIO_INT_EDGE_TO_INACTIVE (GPIO_INT_EDGE_FALLING | GPIO_INT_LEVELS_LOGICAL)
#define GPIO_INT_EDGE_TO_ACTIVE (GPIO_INT_EDGE_RISING | GPIO_INT_LEVELS_LOGICAL)

typedef uint8_t gpio_pin_t;
typedef uint16_t gpio_dt_flags_t;
typedef uint32_t gpio_flags_t;
typedef uint32_t gpio_port_pins_t;

struct gpio_dt_spec {
    const struct device *port;
    gpio_pin_t pin;
    gpio_dt_flags_t dt_flags;
};

#define GR_ZEPHYR_GPIO_SPEC(port, pin, flags)                                                                          \
    { DEVICE_DT_GET(DT_NODELABEL(port)), pin, flags }
#define GPIO_DT_SPEC_GET(node, property) GR_ZEPHYR_APPLY(GR_ZEPHYR_GPIO_SPEC, GR_DT_RAW(node, property))
#define GPIO_DT_SPEC_GET_OR(node, property, ...)                                                                       \
    COND_CODE_1(DT_NODE_HAS_PROP(node, property), (GPIO_DT_SPEC_GET(node, property)), (__VA_ARGS__))
#define GPIO_DT_SPEC_INST_GET(instance, property) GPIO_DT_SPEC_GET(DT_DRV_INST(instance), property)
#define GPIO_DT_SPEC_INST_GET_OR(instance, property, ...)                                                              \
    GPIO_DT_SPEC_GET_OR(DT_DRV_INST(instance), property, __VA_ARGS__)

struct gpio_callback;
typedef void (*gpio_callback_handler_t)(const struct device *port, struct gpio_callback *callback,
                                        gpio_port_pins_t pins);

struct gpio_callback {
    struct gpio_callback *next;
    gpio_callback_handler_t handler;
    gpio_port_pins_t pin_mask;
};

int gpio_pin_configure(const struct device *port, gpio_pin_t pin, gpio_flags_t flags);
int gpio_pin_get(const struct device *port, gpio_pin_t pin);
int gpio_pin_get_raw(const struct device *port, gpio_pin_t pin);
int gpio_pin_set(const struct device *port, gpio_pin_t pin, int value);
int gpio_pin_set_raw(const struct device *port, gpio_pin_t pin, int value);
int gpio_pin_toggle(const struct device *port, gpio_pin_t pin);
int gpio_pin_interrupt_configure(const struct device *port, gpio_pin_t pin, gpio_flags_t flags);
void gpio_init_callback(struct gpio_callback *callback, gpio_callback_handler_t handler, gpio_port_pins_t pin_mask);
int gpio_add_callback(const struct device *port, struct gpio_callback *callback);
int gpio_remove_callback(const struct device *port, struct gpio_callback *callback);

static inline bool gpio_is_ready_dt(const struct gpio_dt_spec *spec) { return device_is_ready(spec->port); }
static inline int gpio_pin_configure_dt(const struct gpio_dt_spec *spec, gpio_flags_t flags) {
    return gpio_pin_configure(spec->port, spec->pin, spec->dt_flags | flags);
}
static inline int gpio_pin_get_dt(const struct gpio_dt_spec *spec) { return gpio_pin_get(spec->port, spec->pin); }
static inline int gpio_pin_set_dt(const struct gpio_dt_spec *spec, int value) {
    return gpio_pin_set(spec->port, spec->pin, value);
}
static inline int gpio_pin_toggle_dt(const struct gpio_dt_spec *spec) { return gpio_pin_toggle(spec->port, spec->pin); }
static inline int gpio_pin_interrupt_configure_dt(const struct gpio_dt_spec *spec, gpio_flags_t flags) {
    return gpio_pin_interrupt_configure(spec->port, spec->pin, flags);
}
static inline int gpio_add_callback_dt(const struct gpio_dt_spec *spec, struct gpio_callback *callback) {
    return gpio_add_callback(spec->port, callback);
}
static inline int gpio_remove_callback_dt(const struct gpio_dt_spec *spec, struct gpio_callback *callback) {
    return gpio_remove_callback(spec->port, callback);
}

#ifdef __cplusplus
}
#endif

#endif
