#ifndef GR_FIRMWARE_HOST_PORT_H
#define GR_FIRMWARE_HOST_PORT_H

#include "firmware/firmware.h"

/* Rules about the use of <gaugerig/port.h>, reported as "port.NAME". */
#define GR_PORT_RULE_OWNER "port"
extern const gr_rule_table gr_port_rules;

void gr_port_report_hang(void *firmware);

/* For the calls that firmware makes. The first returns NULL if no firmware is running. */
gr_firmware *gr_port_enter(void);
int gr_port_finish_bus_call(gr_firmware *firmware, int status);
void gr_port_check_buffer(const uint8_t *buffer, size_t size);
gr_gpio_line *gr_port_line(gr_firmware *firmware, const char *call, unsigned pin);

#endif
