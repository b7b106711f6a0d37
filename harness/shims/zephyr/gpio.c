/* Pin n of gpioP is the firmware's pin 32 P + n. */
#include "shim.h"

#include <zephyr/drivers/gpio.h>

#define PINS_PER_PORT 32U

struct pin {
    gpio_flags_t flags;
    gpio_flags_t trigger; /* in physical levels; 0 when off */
    bool output_level;
};

struct port {
    struct gpio_callback *callbacks;
};

#define DEFINE_PORT(label)                                                                                             \
    static struct port label##_data;                                                                                   \
    DEVICE_DT_DEFINE(DT_NODELABEL(label), NULL, NULL, &label##_data, NULL, PRE_KERNEL_1, 0, NULL)
GR_ZEPHYR_GPIO_NODES(DEFINE_PORT)

#define LIST_PORT(label) DEVICE_DT_GET(DT_NODELABEL(label)),
static const struct device *const ports[] = {GR_ZEPHYR_GPIO_NODES(LIST_PORT)};
static struct pin pins[ARRAY_SIZE(ports) * PINS_PER_PORT];

static unsigned number_of(const struct device *port, gpio_pin_t pin) {
    unsigned index = 0;
    while (index < ARRAY_SIZE(ports) && ports[index] != port) index++;
    __ASSERT(index < ARRAY_SIZE(ports), "not a GPIO port");
    __ASSERT(pin < PINS_PER_PORT, "%s has no pin %u", port->name, pin);
    return index * PINS_PER_PORT + pin;
}

static bool is_inverted(unsigned number) { return pins[number].flags & GPIO_ACTIVE_LOW; }

static int drive(unsigned number, bool level) {
    const gpio_flags_t flags = pins[number].flags;
    const bool floats = (flags & GPIO_SINGLE_ENDED) && level == ((flags & GPIO_LINE_OPEN_DRAIN) != 0);
    pins[number].output_level = level;
    if ((flags & GPIO_OUTPUT) && !floats) gr_pin_write(number, level);
    else gr_hal_pin_release(number, flags & GPIO_PULL_UP);
    return 0;
}

int gpio_pin_configure(const struct device *port, gpio_pin_t pin, gpio_flags_t flags) {
    const unsigned number = number_of(port, pin);
    __ASSERT(!(flags & (GPIO_INT_ENABLE | GPIO_INT_DISABLE)), "interrupt flags belong in gpio_pin_interrupt_configure");
    __ASSERT(!(flags & GPIO_PULL_UP) || !(flags & GPIO_PULL_DOWN), "a pin cannot be pulled both ways");
    pins[number].flags = flags;
    if (!(flags & (GPIO_OUTPUT_INIT_LOW | GPIO_OUTPUT_INIT_HIGH))) return drive(number, pins[number].output_level);
    const bool inverts = (flags & GPIO_OUTPUT_INIT_LOGICAL) && is_inverted(number);
    return drive(number, ((flags & GPIO_OUTPUT_INIT_HIGH) != 0) != inverts);
}

/* Without GPIO_INPUT the input buffer is disconnected, and reads low. */
int gpio_pin_get_raw(const struct device *port, gpio_pin_t pin) {
    const unsigned number = number_of(port, pin);
    if (pins[number].flags & GPIO_INPUT) return gr_pin_read(number);
    gr_delay_us(1);
    return 0;
}

int gpio_pin_get(const struct device *port, gpio_pin_t pin) {
    return gpio_pin_get_raw(port, pin) != is_inverted(number_of(port, pin));
}

int gpio_pin_set_raw(const struct device *port, gpio_pin_t pin, int value) {
    return drive(number_of(port, pin), value != 0);
}

int gpio_pin_set(const struct device *port, gpio_pin_t pin, int value) {
    const unsigned number = number_of(port, pin);
    return drive(number, (value != 0) != is_inverted(number));
}

int gpio_pin_toggle(const struct device *port, gpio_pin_t pin) {
    const unsigned number = number_of(port, pin);
    return drive(number, !pins[number].output_level);
}

static void call_callbacks(unsigned number) {
    const struct device *port = ports[number / PINS_PER_PORT];
    const gpio_port_pins_t mask = 1U << number % PINS_PER_PORT;
    /* A callback may remove itself. */
    for (struct gpio_callback *callback = ((struct port *)port->data)->callbacks, *next; callback; callback = next) {
        next = callback->next;
        if (callback->pin_mask & mask) callback->handler(port, callback, mask);
    }
}

static bool is_at_trigger_level(unsigned number) {
    const gpio_flags_t trigger = pins[number].trigger;
    return trigger && !(trigger & GPIO_INT_EDGE) && gr_pin_read(number) == ((trigger & GPIO_INT_HIGH_1) != 0);
}

void gr_zephyr_raise_levels(void) {
    if (!gr_zephyr_enter_isr()) return;
    for (unsigned number = 0; number < ARRAY_SIZE(pins); number++)
        while (is_at_trigger_level(number)) call_callbacks(number);
    gr_zephyr_leave_isr();
}

static void on_edge(unsigned number) {
    if (!gr_zephyr_enter_isr()) return;
    if (pins[number].trigger & GPIO_INT_EDGE) call_callbacks(number);
    gr_zephyr_leave_isr();
    gr_zephyr_raise_levels();
}

int gpio_pin_interrupt_configure(const struct device *port, gpio_pin_t pin, gpio_flags_t flags) {
    const gpio_flags_t both = GPIO_INT_LOW_0 | GPIO_INT_HIGH_1;
    const unsigned number = number_of(port, pin);
    __ASSERT(!(flags & GPIO_INT_ENABLE) != !(flags & GPIO_INT_DISABLE), "an interrupt is either enabled or disabled");
    if (flags & GPIO_INT_DISABLE) {
        if (pins[number].trigger) gr_pin_set_interrupt(number, GR_EDGE_BOTH, NULL);
        pins[number].trigger = 0;
        return 0;
    }

    const bool on_both = (flags & both) == both;
    __ASSERT(on_both ? flags & GPIO_INT_EDGE : flags & both, "an interrupt needs an edge or one level");
    if (!on_both && (flags & GPIO_INT_LEVELS_LOGICAL) && is_inverted(number)) flags ^= both;
    pins[number].trigger = flags;
    const gr_edge edge = flags & GPIO_INT_HIGH_1 ? GR_EDGE_RISING : GR_EDGE_FALLING;
    gr_pin_set_interrupt(number, on_both ? GR_EDGE_BOTH : edge, on_edge);
    gr_zephyr_raise_levels();
    return 0;
}

void gpio_init_callback(struct gpio_callback *callback, gpio_callback_handler_t handler, gpio_port_pins_t pin_mask) {
    callback->handler = handler;
    callback->pin_mask = pin_mask;
}

int gpio_remove_callback(const struct device *port, struct gpio_callback *callback) {
    struct gpio_callback **link = &((struct port *)port->data)->callbacks;
    while (*link && *link != callback) link = &(*link)->next;
    if (!*link) return -EINVAL;
    *link = (*link)->next;
    return 0;
}

int gpio_add_callback(const struct device *port, struct gpio_callback *callback) {
    struct port *data = port->data;
    gpio_remove_callback(port, callback);
    callback->next = data->callbacks;
    data->callbacks = callback;
    return 0;
}
