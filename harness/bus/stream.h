/*
 * A transfer in pieces, for controllers that do not say beforehand what they will do. Each call returns a GR_I2C_ code.
 * After a time-out or a stuck bus, the same call may be made again. Only a STOP frees the bus.
 */
#ifndef GR_BUS_STREAM_H
#define GR_BUS_STREAM_H

#include "bus/controller.h"

/* A START or repeated START, and the address with its direction bit. */
int gr_stream_start(gr_controller *controller, uint8_t address_byte);
int gr_stream_write(gr_controller *controller, uint8_t byte);
int gr_stream_read(gr_controller *controller, uint8_t *byte);
int gr_stream_stop(gr_controller *controller);

/* A START and all its bytes. A STOP follows if asked for, or after an error. */
int gr_stream_write_message(gr_controller *controller, uint8_t address, const uint8_t *bytes, size_t count, bool stop);
int gr_stream_read_message(gr_controller *controller, uint8_t address, uint8_t *bytes, size_t count, bool stop);

#endif
