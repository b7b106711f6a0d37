#include <gaugerig/port.h>

#include "avr/interrupt.h"
#include "uno/calls.h"
#include "uno/internal.h"

namespace {

const unsigned FIRST_PIN = 2;
const unsigned INTERRUPT_COUNT = 2;

struct Interrupt {
    void (*handler)();
    bool is_by_level;
};

Interrupt attached[INTERRUPT_COUNT];
bool are_on = true;
bool is_in_handler;

void switch_all(bool on) {
    are_on = on;
    gr_interrupts_enable(on);
}

void run_handler(unsigned pin) {
    const bool was_in_handler = is_in_handler;
    is_in_handler = true;
    switch_all(false);
    attached[pin - FIRST_PIN].handler();
    switch_all(true);
    is_in_handler = was_in_handler;
}

} // namespace

bool gr_uno_interrupts_are_on() { return are_on; }

void gr_uno_serve_low_levels() {
    if (!are_on || is_in_handler) return;
    for (unsigned number = 0; number < INTERRUPT_COUNT; number++) {
        const Interrupt &interrupt = attached[number];
        /* The read can run the handler, which may detach itself. */
        if (interrupt.is_by_level && !gr_pin_read(FIRST_PIN + number) && interrupt.is_by_level)
            run_handler(FIRST_PIN + number);
    }
}

void attachInterrupt(uint8_t number, void (*handler)(), int mode) {
    if (number >= INTERRUPT_COUNT) return;
    attached[number] = {handler, handler && mode == LOW};
    const gr_edge edge = mode == CHANGE ? GR_EDGE_BOTH : mode == RISING ? GR_EDGE_RISING : GR_EDGE_FALLING;
    gr_pin_set_interrupt(FIRST_PIN + number, edge, handler ? run_handler : nullptr);
    gr_uno_serve_low_levels();
}

void detachInterrupt(uint8_t number) {
    if (number < INTERRUPT_COUNT && attached[number].handler) attachInterrupt(number, nullptr, FALLING);
}

void cli() { switch_all(false); }

void sei() {
    switch_all(true);
    gr_uno_serve_low_levels();
}
