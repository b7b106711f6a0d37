/* Placement in memory, which means nothing on the host. */
#ifndef GAUGERIG_ESP_ATTR_H
#define GAUGERIG_ESP_ATTR_H

#define IRAM_ATTR
#define DRAM_ATTR

#endif
