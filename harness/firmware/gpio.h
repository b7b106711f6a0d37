/* An MCU's pins and their edge interrupts. */
#ifndef GR_FIRMWARE_GPIO_H
#define GR_FIRMWARE_GPIO_H

#include "gaugerig/port.h"
#include "sim/pin.h"

#define GR_GPIO_COUNT 256

typedef struct gr_gpio gr_gpio;

typedef struct gr_gpio_line {
    gr_gpio *gpio;
    gr_pin *wire; /* NULL until it is first used */
    gr_pin own_wire;
    gr_listener listener;
    bool has_source;          /* it is wired, or someone has driven it */
    bool is_input, is_output; /* the firmware has used it as one */
    bool driving, pending;
    gr_edge edge;
    void (*handler)(unsigned pin);
} gr_gpio_line;

struct gr_gpio {
    gr_gpio_line lines[GR_GPIO_COUNT];
    unsigned pending_count;
    void (*on_edge)(void *context);
    void (*on_drive)(void *context, unsigned number, bool level);
    void *context;
};

/* Before the line is first used. */
void gr_gpio_connect(gr_gpio *gpio, unsigned number, gr_pin *wire);

/* A line that was not connected gets a wire of its own, which starts low. */
gr_gpio_line *gr_gpio_use(gr_gpio *gpio, unsigned number);
void gr_gpio_set_interrupt(gr_gpio *gpio, unsigned number, gr_edge edge, void (*handler)(unsigned pin));

void gr_gpio_drive(gr_gpio_line *line, bool level);

/* Stops driving the line. A pull-up acts only on a wire that nothing else has driven. */
void gr_gpio_release(gr_gpio_line *line, bool pull_up);

bool gr_gpio_has_handler(const gr_gpio *gpio);

/* Acknowledges the lowest pending interrupt and returns its pin. There must be one. */
unsigned gr_gpio_take_pending(gr_gpio *gpio);

/* As at an MCU reset: interrupts go off, and outputs let go of their wires. */
void gr_gpio_reset(gr_gpio *gpio);
void gr_gpio_disconnect(gr_gpio *gpio);

#endif
