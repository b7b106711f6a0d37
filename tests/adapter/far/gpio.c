#include "far/gpio.h"

#include <stdlib.h>
#include <string.h>

#include "model/channel.h"
#include "model/model.h"

#define PIN_COUNT 256

typedef struct {
    void (*handler)(unsigned pin);
    gr_edge edge;
    bool level, pending;
} pin_state;

/* For each of the board's pins, a mask of the adapter's. */
static uint8_t acbus_of[PIN_COUNT], adbus_of[PIN_COUNT];
static uint8_t wired_adbus;
static void (*notify_pending)(void);

static struct {
    pin_state pins[PIN_COUNT];
    unsigned pending_count;
    uint8_t high_adbus;
    bool interrupts_off, in_handler;
} gpio;

static pin_state *state_of(unsigned pin) {
    if (pin >= PIN_COUNT) model_abort("the firmware used pin %u", pin);
    return &gpio.pins[pin];
}

static void set_pending(pin_state *state, bool pending) {
    gpio.pending_count = gpio.pending_count - state->pending + pending;
    state->pending = pending;
}

void gpio_notice_acbus(uint8_t levels, uint8_t changed) {
    for (unsigned pin = 0; changed && pin < PIN_COUNT; pin++) {
        pin_state *state = &gpio.pins[pin];
        const gr_edge edge = levels & acbus_of[pin] ? GR_EDGE_RISING : GR_EDGE_FALLING;
        if (!(changed & acbus_of[pin]) || !state->handler || !(state->edge & edge)) continue;
        set_pending(state, true);
        notify_pending();
    }
}

bool gpio_read(unsigned pin) {
    const bool own_level = state_of(pin)->level;
    return acbus_of[pin] ? (channels[0].acbus.levels & acbus_of[pin]) != 0 : own_level;
}

void gpio_write(unsigned pin, bool level) {
    state_of(pin)->level = level;
    gpio.high_adbus = level ? gpio.high_adbus | adbus_of[pin] : gpio.high_adbus & (uint8_t)~adbus_of[pin];
    pins_hold_low(wired_adbus & (uint8_t)~gpio.high_adbus);
}

void gpio_set_interrupt(unsigned pin, gr_edge edge, void (*handler)(unsigned pin)) {
    pin_state *state = state_of(pin);
    state->edge = edge;
    state->handler = handler;
    if (!handler) set_pending(state, false);
}

void gpio_enable_interrupts(bool enabled) { gpio.interrupts_off = !enabled; }

bool gpio_has_pending(void) { return gpio.pending_count > 0 && !gpio.in_handler; }

bool gpio_serve(void) {
    bool served = false;
    while (gpio_has_pending() && !gpio.interrupts_off) {
        unsigned pin = 0;
        while (!gpio.pins[pin].pending) pin++;
        set_pending(&gpio.pins[pin], false);
        gpio.in_handler = served = true;
        gpio.pins[pin].handler(pin);
        gpio.in_handler = false;
    }
    return served;
}

void gpio_reset(void) {
    memset(&gpio, 0, sizeof gpio);
    pins_hold_low(wired_adbus);
}

/* Returns the mask of all the adapter's pins in the list. */
static uint8_t read_links(const char *list, uint8_t *masks) {
    uint8_t all = 0;
    for (const char *rest = list; rest && *rest;) {
        char *end = NULL;
        const unsigned long pin = strtoul(rest, &end, 10);
        if (end == rest || pin >= PIN_COUNT || end[0] != ':' || end[1] < '0' || end[1] > '7' ||
            (end[2] && end[2] != ','))
            model_abort("'%s' is not a list such as 0:1,3:2", list);
        masks[pin] = (uint8_t)(1U << (end[1] - '0'));
        all |= masks[pin];
        rest = end[2] ? end + 3 : NULL;
    }
    return all;
}

void gpio_init(void (*on_pending)(void)) {
    notify_pending = on_pending;
    read_links(settings.to_board, acbus_of);
    wired_adbus = read_links(settings.from_board, adbus_of);
    gpio_reset();
}
