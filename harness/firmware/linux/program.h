/* A Linux program as firmware. */
#ifndef GR_FIRMWARE_LINUX_PROGRAM_H
#define GR_FIRMWARE_LINUX_PROGRAM_H

#include "firmware/machine.h"

typedef struct gr_program_setup {
    char *const *words;       /* ends with NULL; the first is the file, and the second its argv[0] */
    char *const *environment; /* NAME=VALUE to add; ends with NULL */
    bool is_interactive;      /* it keeps the terminal, and the rig's clock follows the wall's */
} gr_program_setup;

/* Copies what it needs. */
gr_machine *gr_program_new(const gr_program_setup *setup);

#endif
