/* What the calls of <gaugerig/port.h> and those of the shims share. */
#ifndef GR_FIRMWARE_HOST_PORT_H
#define GR_FIRMWARE_HOST_PORT_H

#include "firmware/firmware.h"

/* For the calls that firmware makes. The first returns NULL if no firmware is running. */
gr_firmware *gr_port_enter(void);
int gr_port_finish_bus_call(gr_firmware *firmware, int status);
void gr_port_check_buffer(const uint8_t *buffer, size_t size, bool is_written);
gr_gpio_line *gr_port_line(gr_firmware *firmware, const char *call, unsigned pin);

#endif
