#include "firmware/gpio.h"

static void set_pending(gr_gpio_line *line, bool pending) {
    if (line->pending == pending) return;
    line->pending = pending;
    if (pending) line->gpio->pending_count++;
    else line->gpio->pending_count--;
}

static void on_edge(void *context) {
    gr_gpio_line *line = context;
    if (line->handler && (line->edge & (gr_pin_level(line->wire) ? GR_EDGE_RISING : GR_EDGE_FALLING)))
        set_pending(line, true);
    line->gpio->on_edge(line->gpio->context);
}

void gr_gpio_connect(gr_gpio *gpio, unsigned number, gr_pin *wire) {
    gr_gpio_line *line = &gpio->lines[number];
    line->gpio = gpio;
    line->wire = wire;
    line->has_source = wire != &line->own_wire;
    gr_listener_add(&wire->on_edge, &line->listener, on_edge, line);
}

gr_gpio_line *gr_gpio_use(gr_gpio *gpio, unsigned number) {
    gr_gpio_line *line = &gpio->lines[number];
    if (!line->wire) gr_gpio_connect(gpio, number, &line->own_wire);
    return line;
}

void gr_gpio_set_interrupt(gr_gpio *gpio, unsigned number, gr_edge edge, void (*handler)(unsigned pin)) {
    gr_gpio_line *line = gr_gpio_use(gpio, number);
    line->edge = edge;
    line->handler = handler;
    set_pending(line, false);
}

/* The wire's record is kept for other drivers, which a pull-up must yield to. */
static void set_level(gr_pin *wire, bool level) {
    const bool was_driven = wire->was_driven;
    gr_pin_drive(wire, level);
    wire->was_driven = was_driven;
}

static void announce(const gr_gpio_line *line, bool level) {
    line->gpio->on_drive(line->gpio->context, (unsigned)(line - line->gpio->lines), level);
}

void gr_gpio_drive(gr_gpio_line *line, bool level) {
    if (!line->driving || gr_pin_level(line->wire) != level) announce(line, level);
    line->has_source = line->is_output = line->driving = true;
    set_level(line->wire, level);
}

void gr_gpio_release(gr_gpio_line *line, bool pull_up) {
    const bool is_alone = line->wire == &line->own_wire && !line->wire->was_driven;
    const bool level = line->wire->idle_level || (pull_up && line->wire == &line->own_wire);
    if (line->driving) announce(line, level);
    if (line->driving || (is_alone && pull_up)) set_level(line->wire, level);
    line->has_source |= pull_up;
    line->driving = false;
}

bool gr_gpio_has_handler(const gr_gpio *gpio) {
    for (const gr_gpio_line *line = gpio->lines; line < gpio->lines + GR_GPIO_COUNT; line++) {
        if (line->handler) return true;
    }
    return false;
}

unsigned gr_gpio_take_pending(gr_gpio *gpio) {
    unsigned number = 0;
    while (!gpio->lines[number].pending) number++;
    set_pending(&gpio->lines[number], false);
    return number;
}

void gr_gpio_reset(gr_gpio *gpio) {
    for (gr_gpio_line *line = gpio->lines; line < gpio->lines + GR_GPIO_COUNT; line++) {
        line->handler = NULL;
        set_pending(line, false);
        if (!line->driving) continue;
        announce(line, line->wire->idle_level);
        set_level(line->wire, line->wire->idle_level);
        line->driving = false;
    }
}

void gr_gpio_disconnect(gr_gpio *gpio) {
    for (gr_gpio_line *line = gpio->lines; line < gpio->lines + GR_GPIO_COUNT; line++) {
        if (line->wire) gr_listener_remove(&line->wire->on_edge, &line->listener);
        line->wire = NULL;
    }
}
