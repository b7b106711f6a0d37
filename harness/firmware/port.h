#ifndef GR_FIRMWARE_PORT_H
#define GR_FIRMWARE_PORT_H

#include "sim/rule.h"

/* Rules about the use of <gaugerig/port.h>, reported as "port.NAME". */
#define GR_PORT_RULE_OWNER "port"
extern const gr_rule_table gr_port_rules;

#endif
