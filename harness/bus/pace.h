/* A controller's use of time: taking turns on the bus, sitting out a held line, and clocking a byte. */
#ifndef GR_BUS_PACE_H
#define GR_BUS_PACE_H

#include "bus/controller.h"

#define GR_BITS_PER_BYTE 9 /* with the ACK */

typedef struct gr_pace {
    gr_controller *controller;
    gr_bus *bus;
    uint32_t speed_hz;
    gr_ns bit_ns, timeout_ns;
} gr_pace;

static inline gr_pace gr_pace_of(gr_controller *controller) {
    gr_bus *bus = controller->bus;
    const uint32_t speed_hz = controller->own.speed_hz ? controller->own.speed_hz : bus->settings.speed_hz;
    return (gr_pace){controller, bus, speed_hz, (uint32_t)GR_S / speed_hz,
                     controller->own.timeout_ns ? controller->own.timeout_ns : bus->settings.timeout_ns};
}

bool gr_pace_acquire(const gr_pace *pace);
void gr_pace_release(gr_controller *controller);

/* The rare halves of the two calls below. */
bool gr_pace_sit_out(const gr_pace *pace, const gr_held_line *line);
int gr_pace_clear_way(const gr_pace *pace);

/* False if the line is still held at the time-out. */
static inline bool gr_pace_await(const gr_pace *pace, const gr_held_line *line) {
    return !gr_bus_is_held(pace->bus, line) || gr_pace_sit_out(pace, line);
}

/* Lets the time of one byte pass, and returns a GR_I2C_ code. An address byte has a START in front of it. */
static inline int gr_pace_byte(const gr_pace *pace, bool with_start) {
    const int status = gr_bus_is_calm(pace->bus) ? GR_I2C_OK : gr_pace_clear_way(pace);
    if (status == GR_I2C_OK)
        gr_scheduler_sleep(pace->bus->scheduler, (GR_BITS_PER_BYTE + (gr_ns)with_start) * pace->bit_ns);
    return status;
}

/* Lets the time of a STOP pass. */
void gr_pace_stop(const gr_pace *pace);

#endif
