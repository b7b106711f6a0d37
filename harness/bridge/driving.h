/*
 * The MPSSE as an I2C controller. Each bit waits for SCL to rise before it samples, so stretching works anywhere, which
 * the engine's own clocked commands do not manage. Between these pieces SCL is low, except after a STOP.
 */
#ifndef GR_BRIDGE_DRIVING_H
#define GR_BRIDGE_DRIVING_H

#include "bridge/batch.h"

/* This and the STOP add one sample. */
void gr_drive_bit(gr_batch *batch, bool level);

/* Adds nine samples: the bits, then the ACK. */
void gr_drive_byte(gr_batch *batch, uint8_t byte, bool ack_level);
void gr_drive_start(gr_batch *batch, bool is_repeated);
void gr_drive_stop(gr_batch *batch);

uint8_t gr_byte_of_samples(const uint8_t *samples);

#endif
