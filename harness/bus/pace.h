/* A controller's use of time: taking turns on the bus, sitting out a held line, and clocking a byte. */
#ifndef GR_BUS_PACE_H
#define GR_BUS_PACE_H

#include "bus/controller.h"

typedef struct gr_pace {
    gr_controller *controller;
    gr_bus *bus;
    uint32_t speed_hz;
    gr_ns bit_ns, timeout_ns;
} gr_pace;

gr_pace gr_pace_of(gr_controller *controller);
bool gr_pace_acquire(const gr_pace *pace);
void gr_pace_release(gr_controller *controller);

/* False if the line is still held at the time-out. */
bool gr_pace_await(const gr_pace *pace, const gr_held_line *line);

/* Lets the time of one byte pass, and returns a GR_I2C_ code. An address byte has a START in front of it. */
int gr_pace_byte(const gr_pace *pace, bool with_start);

/* Lets the time of a STOP pass. */
void gr_pace_stop(const gr_pace *pace);

#endif
