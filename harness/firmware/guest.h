/* Firmware that runs in a process of its own. The rig's side of it is a task, as for in-process firmware. */
#ifndef GR_FIRMWARE_GUEST_H
#define GR_FIRMWARE_GUEST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/text.h"
#include "sim/clock.h"

typedef struct gr_firmware gr_firmware;

typedef struct gr_guest {
    /* On the firmware's stack, from each boot. If it returns, firmware->failure says why. */
    void (*run)(struct gr_guest *guest, gr_firmware *firmware);
    void (*free)(struct gr_guest *guest);
} gr_guest;

typedef struct gr_program_setup {
    char *const *words;       /* ends with NULL; the first is the file, and the second its argv[0] */
    char *const *environment; /* NAME=VALUE to add; ends with NULL */
    bool is_interactive;      /* it keeps the terminal, and the rig's clock follows the wall's */
} gr_program_setup;

typedef struct gr_mcu_setup {
    const char *executable; /* speaks mcu_protocol.h */
    uint32_t clock_hz;
    const char *flash, *eeprom;
    size_t flash_size, eeprom_size;
} gr_mcu_setup;

/* Each copies what it needs. The second returns NULL on error. */
gr_guest *gr_program_new(const gr_program_setup *setup);
gr_guest *gr_mcu_new(const gr_mcu_setup *setup, gr_text *error);

#endif
