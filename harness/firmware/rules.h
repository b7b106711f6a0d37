/* Rules that any firmware can break, whatever its chips. They are reported as "port.NAME". */
#ifndef GR_FIRMWARE_RULES_H
#define GR_FIRMWARE_RULES_H

#include "firmware/firmware.h"

#define GR_PORT_RULE_OWNER "port"
extern const gr_rule_table gr_port_rules;

void gr_port_report_unwired_pin(const gr_firmware *firmware, unsigned pin);
void gr_port_report_hang(void *firmware);

#endif
