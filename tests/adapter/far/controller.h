/* The board's I2C peripheral, a bit at a time. */
#ifndef ADAPTER_FAR_CONTROLLER_H
#define ADAPTER_FAR_CONTROLLER_H

#include <stddef.h>

#include "sim/clock.h"

#define CONTROLLER_BUSY 1

typedef struct {
    bool recovers; /* nine clocks and a STOP, in place of a transfer */
    uint8_t address;
    const uint8_t *tx;
    size_t tx_count;
    uint8_t *rx;
    size_t rx_count;
} controller_job;

void controller_init(void (*on_done)(void), void (*on_reset_bit)(void));

/* Drops the job, lets go of the wires and restores the time-out. */
void controller_reset(void);

void controller_set_timeout_ns(gr_ns timeout_ns);
void controller_start(controller_job job);

/* CONTROLLER_BUSY, or the last job's GR_I2C_ code. */
int controller_status(void);

#endif
