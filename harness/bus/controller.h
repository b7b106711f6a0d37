/* An I2C controller on virtual time. The script has one, and so has each firmware. */
#ifndef GR_BUS_CONTROLLER_H
#define GR_BUS_CONTROLLER_H

#include "bus/bus.h"

#define GR_I2C_MAX_ADDRESS 0x7F
#define GR_I2C_MAX_SPEED_HZ 5000000

struct gr_controller {
    gr_bus *bus;
    gr_task *task;
    gr_bus_settings own; /* a member left at 0 takes the bus's */
    gr_controller *next_in_queue;
};

/* As gr_i2c_transfer in port.h, but it can also return GR_I2C_CONTROLLER_RESET. */
int gr_controller_transfer(gr_controller *controller, uint8_t address, const uint8_t *tx, size_t tx_count, uint8_t *rx,
                           size_t rx_count);
int gr_controller_recover(gr_controller *controller);

/* For a task that will never run again: ends its transfer and frees the bus. */
void gr_controller_abandon(gr_controller *controller);

#endif
