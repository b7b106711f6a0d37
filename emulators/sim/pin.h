/* A wire. The board drives or pulls it to a level, and an open-drain output can hold it low. */
#ifndef GR_SIM_PIN_H
#define GR_SIM_PIN_H

#include <stdbool.h>

#include "sim/listener.h"

typedef struct gr_pin {
    bool idle_level; /* what the board's resistor gives when nobody drives the wire */
    bool board_level, was_driven;
    bool sinking;
    gr_listener *on_edge;
} gr_pin;

void gr_pin_init(gr_pin *pin, bool idle_level);

/* The board's side: a script or an MCU output. The last call wins. */
void gr_pin_drive(gr_pin *pin, bool level);

/* The chip's side: its open-drain transistor. */
void gr_pin_sink(gr_pin *pin, bool sinking);

static inline bool gr_pin_level(const gr_pin *pin) { return pin->board_level && !pin->sinking; }

#endif
