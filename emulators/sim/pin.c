#include "sim/pin.h"

void gr_pin_init(gr_pin *pin, bool idle_level) { *pin = (gr_pin){.idle_level = idle_level, .board_level = idle_level}; }

static void change(gr_pin *pin, bool *side, bool value) {
    const bool before = gr_pin_level(pin);
    *side = value;
    if (gr_pin_level(pin) != before) gr_listener_notify_all(pin->on_edge);
}

void gr_pin_drive(gr_pin *pin, bool level) {
    pin->was_driven = true;
    change(pin, &pin->board_level, level);
}

void gr_pin_sink(gr_pin *pin, bool sinking) { change(pin, &pin->sinking, sinking); }
