/* The same header under the chip's name. */
#ifndef GAUGERIG_ESP32_ROM_ETS_SYS_H
#define GAUGERIG_ESP32_ROM_ETS_SYS_H

#include <rom/ets_sys.h>

#endif
