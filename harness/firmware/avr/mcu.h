/* An MCU image as firmware, on a core that is simulated in a process of its own. */
#ifndef GR_FIRMWARE_AVR_MCU_H
#define GR_FIRMWARE_AVR_MCU_H

#include <stdint.h>

#include "base/text.h"
#include "firmware/machine.h"

typedef struct gr_mcu_setup {
    const char *executable; /* speaks mcu_protocol.h */
    uint32_t clock_hz;
    const char *flash, *eeprom;
    size_t flash_size, eeprom_size;
} gr_mcu_setup;

/* Copies what it needs. NULL on error. */
gr_machine *gr_mcu_new(const gr_mcu_setup *setup, gr_text *error);

#endif
