/* Older names for the calls of esp_rom_sys.h. */
#ifndef GAUGERIG_ROM_ETS_SYS_H
#define GAUGERIG_ROM_ETS_SYS_H

#include <esp_rom_sys.h>

#define ets_delay_us esp_rom_delay_us
#define ets_printf esp_rom_printf

#endif
