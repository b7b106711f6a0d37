/* GPIO_NUM_n is the firmware's pin n. */
#include "shim.h"

#include <driver/gpio.h>

enum { MODE_OPEN_DRAIN = 4 };

static struct pin {
    bool input_off, drives, open_drain, pulled_up, output_level;
    bool interrupt_enabled, is_armed;
    gpio_int_type_t interrupt_type;
    gpio_isr_t handler;
    void *argument;
} pins[GPIO_NUM_MAX];

static bool has_isr_service;

static esp_err_t apply_level(gpio_num_t pin) {
    const struct pin *state = &pins[pin];
    if (state->drives && !(state->open_drain && state->output_level)) gr_pin_write((unsigned)pin, state->output_level);
    else gr_hal_pin_release((unsigned)pin, state->pulled_up);
    return ESP_OK;
}

esp_err_t gpio_set_direction(gpio_num_t pin, gpio_mode_t mode) {
    if (mode & GPIO_MODE_OUTPUT ? !GPIO_IS_VALID_OUTPUT_GPIO(pin) : !GPIO_IS_VALID_GPIO(pin))
        return ESP_ERR_INVALID_ARG;
    pins[pin].input_off = !(mode & GPIO_MODE_INPUT);
    pins[pin].drives = mode & GPIO_MODE_OUTPUT;
    pins[pin].open_drain = (unsigned)mode & MODE_OPEN_DRAIN;
    return apply_level(pin);
}

static esp_err_t set_pull_up(gpio_num_t pin, bool pulled_up) {
    if (!GPIO_IS_VALID_GPIO(pin)) return ESP_ERR_INVALID_ARG;
    /* The input-only pins have no pull resistors. */
    pins[pin].pulled_up = pulled_up && GPIO_IS_VALID_OUTPUT_GPIO(pin);
    return apply_level(pin);
}

esp_err_t gpio_pullup_en(gpio_num_t pin) { return set_pull_up(pin, true); }

esp_err_t gpio_pullup_dis(gpio_num_t pin) { return set_pull_up(pin, false); }

/* The rig's wires are low when nothing drives them, with or without a pull-down. */
esp_err_t gpio_pulldown_en(gpio_num_t pin) { return GPIO_IS_VALID_GPIO(pin) ? ESP_OK : ESP_ERR_INVALID_ARG; }

esp_err_t gpio_pulldown_dis(gpio_num_t pin) { return gpio_pulldown_en(pin); }

esp_err_t gpio_set_pull_mode(gpio_num_t pin, gpio_pull_mode_t pull) {
    if (pull > GPIO_FLOATING) return ESP_ERR_INVALID_ARG;
    return set_pull_up(pin, pull == GPIO_PULLUP_ONLY || pull == GPIO_PULLUP_PULLDOWN);
}

esp_err_t gpio_set_level(gpio_num_t pin, uint32_t level) {
    if (!GPIO_IS_VALID_OUTPUT_GPIO(pin)) return ESP_ERR_INVALID_ARG;
    pins[pin].output_level = level != 0;
    return apply_level(pin);
}

int gpio_get_level(gpio_num_t pin) {
    if (GPIO_IS_VALID_GPIO(pin) && !pins[pin].input_off) return gr_pin_read((unsigned)pin);
    gr_delay_us(1);
    return 0;
}

static bool is_at_trigger_level(unsigned pin) {
    const gpio_int_type_t type = pins[pin].interrupt_type;
    return pins[pin].is_armed && type >= GPIO_INTR_LOW_LEVEL && gr_pin_read(pin) == (type == GPIO_INTR_HIGH_LEVEL);
}

void gr_esp_raise_levels(void) {
    if (!gr_esp_enter_isr()) return;
    for (unsigned pin = 0; pin < GPIO_NUM_MAX; pin++)
        while (is_at_trigger_level(pin)) pins[pin].handler(pins[pin].argument);
    gr_esp_leave_isr();
}

static void on_edge(unsigned pin) {
    if (!gr_esp_enter_isr()) return;
    if (pins[pin].interrupt_type < GPIO_INTR_LOW_LEVEL) pins[pin].handler(pins[pin].argument);
    gr_esp_leave_isr();
    gr_esp_raise_levels();
}

static esp_err_t apply_interrupt(gpio_num_t pin) {
    static const gr_edge edges[GPIO_INTR_MAX] = {GR_EDGE_BOTH, GR_EDGE_RISING,  GR_EDGE_FALLING,
                                                 GR_EDGE_BOTH, GR_EDGE_FALLING, GR_EDGE_RISING};
    struct pin *state = &pins[pin];
    const bool was_armed = state->is_armed;
    state->is_armed = state->interrupt_enabled && state->handler && state->interrupt_type != GPIO_INTR_DISABLE;
    if (was_armed || state->is_armed)
        gr_pin_set_interrupt((unsigned)pin, edges[state->interrupt_type], state->is_armed ? on_edge : NULL);
    gr_esp_raise_levels();
    return ESP_OK;
}

esp_err_t gpio_set_intr_type(gpio_num_t pin, gpio_int_type_t type) {
    if (!GPIO_IS_VALID_GPIO(pin) || type >= GPIO_INTR_MAX) return ESP_ERR_INVALID_ARG;
    pins[pin].interrupt_type = type;
    return apply_interrupt(pin);
}

static esp_err_t enable_interrupt(gpio_num_t pin, bool enabled) {
    if (!GPIO_IS_VALID_GPIO(pin)) return ESP_ERR_INVALID_ARG;
    pins[pin].interrupt_enabled = enabled;
    return apply_interrupt(pin);
}

esp_err_t gpio_intr_enable(gpio_num_t pin) { return enable_interrupt(pin, true); }

esp_err_t gpio_intr_disable(gpio_num_t pin) { return enable_interrupt(pin, false); }

esp_err_t gpio_install_isr_service(int flags) {
    (void)flags;
    if (has_isr_service) return ESP_ERR_INVALID_STATE;
    has_isr_service = true;
    return ESP_OK;
}

void gpio_uninstall_isr_service(void) {
    for (gpio_num_t pin = GPIO_NUM_0; pin < GPIO_NUM_MAX; pin++) gpio_isr_handler_remove(pin);
    has_isr_service = false;
}

esp_err_t gpio_isr_handler_add(gpio_num_t pin, gpio_isr_t handler, void *argument) {
    if (!has_isr_service) return ESP_ERR_INVALID_STATE;
    if (!GPIO_IS_VALID_GPIO(pin)) return ESP_ERR_INVALID_ARG;
    pins[pin].handler = handler;
    pins[pin].argument = argument;
    return enable_interrupt(pin, handler != NULL);
}

esp_err_t gpio_isr_handler_remove(gpio_num_t pin) { return gpio_isr_handler_add(pin, NULL, NULL); }

esp_err_t gpio_config(const gpio_config_t *config) {
    const uint64_t allowed =
        config->mode & GPIO_MODE_OUTPUT ? SOC_GPIO_VALID_OUTPUT_GPIO_MASK : SOC_GPIO_VALID_GPIO_MASK;
    if (config->pin_bit_mask == 0 || (config->pin_bit_mask & ~allowed)) return ESP_ERR_INVALID_ARG;
    for (gpio_num_t pin = GPIO_NUM_0; pin < GPIO_NUM_MAX; pin++) {
        if (!(config->pin_bit_mask >> pin & 1)) continue;
        gpio_set_direction(pin, config->mode);
        set_pull_up(pin, config->pull_up_en == GPIO_PULLUP_ENABLE);
        gpio_set_intr_type(pin, config->intr_type);
        enable_interrupt(pin, config->intr_type != GPIO_INTR_DISABLE);
    }
    return ESP_OK;
}

esp_err_t gpio_reset_pin(gpio_num_t pin) {
    if (!GPIO_IS_VALID_GPIO(pin)) return ESP_ERR_INVALID_ARG;
    return gpio_config(&(gpio_config_t){.pin_bit_mask = BIT64(pin), .pull_up_en = GPIO_PULLUP_ENABLE});
}
