/* What firmware runs on: this process, a Linux process, a simulated core or a real board. Each has a folder. */
#ifndef GR_FIRMWARE_MACHINE_H
#define GR_FIRMWARE_MACHINE_H

#include <stdbool.h>
#include <ucontext.h>

typedef struct gr_firmware gr_firmware;

/* The first member of each kind's own state. */
typedef struct gr_machine {
    /* These two run on the firmware's stack, at each boot. When either gives up, firmware->failure says why. */
    bool (*load)(struct gr_machine *machine, gr_firmware *firmware); /* optional; before any time passes */
    void (*run)(struct gr_machine *machine, gr_firmware *firmware);  /* returns only to give up */

    /* Optional, on the script's stack: around each turn that the firmware has. */
    void (*begin_turn)(struct gr_machine *machine, gr_firmware *firmware);
    void (*end_turn)(struct gr_machine *machine, gr_firmware *firmware);

    /* Optional, in a signal handler: true if the machine brought this fault about, and the firmware can go on. */
    bool (*catch_fault)(ucontext_t *context);

    void (*unload)(struct gr_machine *machine); /* optional; at a reset */
    void (*free)(struct gr_machine *machine);
    bool is_library; /* it has no main(), and only serves calls and interrupts */
} gr_machine;

#endif
