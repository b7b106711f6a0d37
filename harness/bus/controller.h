/* An I2C controller on virtual time. The script has one, and so has each firmware. */
#ifndef GR_BUS_CONTROLLER_H
#define GR_BUS_CONTROLLER_H

#include "bus/bus.h"

#define GR_I2C_MAX_ADDRESS 0x7F
#define GR_I2C_MAX_SPEED_HZ 5000000

/* No chip here stretches the clock for anything like this long. */
#define GR_HANG_NS GR_S

/* A transfer that is made in pieces; see stream.h. */
typedef struct gr_stream {
    bool is_open, is_planned, is_reading;
    int status; /* of the last piece */
} gr_stream;

struct gr_controller {
    gr_bus *bus;
    gr_task *task;
    gr_bus_settings own;                 /* a member left at 0 takes the bus's */
    bool waits_for_sda;                  /* as for SCL, where most controllers fail at once */
    void (*on_hang)(void *task_context); /* it has no time-out, and has waited for GR_HANG_NS */
    gr_stream stream;
    gr_controller *next_in_queue;
};

/* As gr_i2c_transfer in port.h, but it can also return GR_I2C_CONTROLLER_RESET. */
int gr_controller_transfer(gr_controller *controller, uint8_t address, const uint8_t *tx, size_t tx_count, uint8_t *rx,
                           size_t rx_count);
int gr_controller_recover(gr_controller *controller);

/* For a task that will never run again: ends its transfer and frees the bus. */
void gr_controller_abandon(gr_controller *controller);

#endif
