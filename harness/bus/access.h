/* Register reads and writes over the bus, framed as the chip wants them. */
#ifndef GR_BUS_ACCESS_H
#define GR_BUS_ACCESS_H

#include "bus/controller.h"

/* Both return NULL, or why the access failed: a status name or "bad_crc". */
const char *gr_access_read(gr_controller *controller, const gr_device *device, uint8_t code, int64_t *value);
const char *gr_access_write(gr_controller *controller, const gr_device *device, uint8_t code, uint32_t raw);

#endif
