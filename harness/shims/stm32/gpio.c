/* Pin n of the port with index p is firmware pin 16 p + n. */
#include "clock_by_hand.h"
#include "shim.h"

/* The firmware pins that are the bus lines, for code that frees the bus by hand. */
#ifndef GAUGERIG_SCL_PIN
#define GAUGERIG_SCL_PIN 256
#endif
#ifndef GAUGERIG_SDA_PIN
#define GAUGERIG_SDA_PIN 257
#endif

#define PINS_PER_PORT 16U

GPIO_TypeDef gr_stm32_ports[11];

/* The ports share 16 EXTI lines, and each line listens to one port. */
static struct {
    const GPIO_TypeDef *port;
    gr_edge edge;
} exti_lines[PINS_PER_PORT];

static unsigned firmware_pin(const GPIO_TypeDef *port, unsigned bit) {
    return (unsigned)(port - gr_stm32_ports) * PINS_PER_PORT + bit;
}

static bool has(uint32_t pins, unsigned bit) { return pins >> bit & 1; }

static void assign(uint16_t *bits, uint32_t pins, bool value) {
    *bits = (uint16_t)(value ? *bits | pins : *bits & ~pins);
}

static bool pulls_low(const GPIO_TypeDef *port, unsigned bit) {
    return has(port->gr_outputs, bit) && !has(port->gr_levels, bit);
}

static void drive(const GPIO_TypeDef *port, uint32_t pins) {
    for (unsigned bit = 0; bit < PINS_PER_PORT; bit++) {
        if (!has(pins, bit)) continue;
        const unsigned pin = firmware_pin(port, bit);
        const bool low = pulls_low(port, bit);
        if (pin == GAUGERIG_SCL_PIN) gr_hal_clock_by_hand(!low);
        else if (low || (has(port->gr_outputs, bit) && !has(port->gr_open_drains, bit))) gr_pin_write(pin, !low);
        else gr_hal_pin_release(pin, has(port->gr_pull_ups, bit));
    }
}

static bool sense(const GPIO_TypeDef *port, unsigned bit) {
    const unsigned pin = firmware_pin(port, bit);
    if (pin == GAUGERIG_SCL_PIN) return gr_hal_i2c_scl() && !pulls_low(port, bit);
    if (pin == GAUGERIG_SDA_PIN) return gr_hal_i2c_sda() && !pulls_low(port, bit);
    return gr_pin_read(pin);
}

static void on_edge(unsigned pin) {
    const unsigned bit = pin % PINS_PER_PORT;
    const uint16_t mask = (uint16_t)(1U << bit);
    const gr_edge edge = exti_lines[bit].edge;
    if (edge == GR_EDGE_BOTH ? gr_pin_read(pin) : edge == GR_EDGE_RISING) HAL_GPIO_EXTI_Rising_Callback(mask);
    else HAL_GPIO_EXTI_Falling_Callback(mask);
    HAL_GPIO_EXTI_Callback(mask);
}

static void free_exti_line(unsigned bit) {
    if (exti_lines[bit].port) gr_pin_set_interrupt(firmware_pin(exti_lines[bit].port, bit), GR_EDGE_BOTH, NULL);
    exti_lines[bit].port = NULL;
}

static void take_exti_lines(const GPIO_TypeDef *port, uint32_t pins, gr_edge edge) {
    for (unsigned bit = 0; bit < PINS_PER_PORT; bit++) {
        if (!has(pins, bit)) continue;
        free_exti_line(bit);
        exti_lines[bit].port = port;
        exti_lines[bit].edge = edge;
        gr_pin_set_interrupt(firmware_pin(port, bit), edge, on_edge);
    }
}

void HAL_GPIO_Init(GPIO_TypeDef *port, const GPIO_InitTypeDef *init) {
    const uint32_t mode = init->Mode;
    assign(&port->gr_outputs, init->Pin, mode == GPIO_MODE_OUTPUT_PP || mode == GPIO_MODE_OUTPUT_OD);
    assign(&port->gr_open_drains, init->Pin, mode == GPIO_MODE_OUTPUT_OD);
    assign(&port->gr_pull_ups, init->Pin, init->Pull == GPIO_PULLUP);
    drive(port, init->Pin);
    if (mode == GPIO_MODE_IT_RISING) take_exti_lines(port, init->Pin, GR_EDGE_RISING);
    if (mode == GPIO_MODE_IT_FALLING) take_exti_lines(port, init->Pin, GR_EDGE_FALLING);
    if (mode == GPIO_MODE_IT_RISING_FALLING) take_exti_lines(port, init->Pin, GR_EDGE_BOTH);
}

void HAL_GPIO_DeInit(GPIO_TypeDef *port, uint32_t pins) {
    for (unsigned bit = 0; bit < PINS_PER_PORT; bit++) {
        if (has(pins, bit) && exti_lines[bit].port == port) free_exti_line(bit);
    }
    assign(&port->gr_outputs, pins, false);
    assign(&port->gr_pull_ups, pins, false);
    drive(port, pins);
}

GPIO_PinState HAL_GPIO_ReadPin(const GPIO_TypeDef *port, uint16_t pins) {
    for (unsigned bit = 0; bit < PINS_PER_PORT; bit++) {
        if (has(pins, bit) && sense(port, bit)) return GPIO_PIN_SET;
    }
    return GPIO_PIN_RESET;
}

void HAL_GPIO_WritePin(GPIO_TypeDef *port, uint16_t pins, GPIO_PinState state) {
    assign(&port->gr_levels, pins, state != GPIO_PIN_RESET);
    drive(port, pins & port->gr_outputs);
}

void HAL_GPIO_TogglePin(GPIO_TypeDef *port, uint16_t pins) {
    port->gr_levels ^= pins;
    drive(port, pins & port->gr_outputs);
}
