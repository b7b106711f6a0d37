/* What firmware runs on: this process, a Linux process, a simulated core or a real board. Each has a folder. */
#ifndef GR_FIRMWARE_MACHINE_H
#define GR_FIRMWARE_MACHINE_H

#include <stdbool.h>

typedef struct gr_firmware gr_firmware;

/* The first member of each kind's own state. */
typedef struct gr_machine {
    /* These two run on the firmware's stack, at each boot. When either gives up, firmware->failure says why. */
    bool (*load)(struct gr_machine *machine, gr_firmware *firmware); /* optional; before any time passes */
    void (*run)(struct gr_machine *machine, gr_firmware *firmware);  /* returns only to give up */

    void (*unload)(struct gr_machine *machine); /* optional; at a reset */
    void (*free)(struct gr_machine *machine);
    bool is_library; /* it has no main(), and only serves calls and interrupts */
} gr_machine;

#endif
