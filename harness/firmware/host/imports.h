/*
 * Points a loaded firmware's calls of the C library at stand-ins. Unlike the linker's --wrap, this leaves alone a
 * function of the same name that the firmware defines, and it works on a file however that was linked.
 */
#ifndef GR_FIRMWARE_HOST_IMPORTS_H
#define GR_FIRMWARE_HOST_IMPORTS_H

#include "firmware/host/elf_object.h"

/* What a firmware's imports show that it may do. */
typedef struct gr_habits {
    bool runs_concurrently; /* in threads or signal handlers */
    bool has_unseen_memory; /* beyond its stack, its segments and the heap that we give it */
    bool closes_descriptors;
} gr_habits;

typedef struct gr_stand_in {
    const char *name; /* NULL ends a list */
    void *function;
} gr_stand_in;

/* Each list is in the libc_*.c file of its name. */
extern const gr_stand_in gr_libc_heap[], gr_libc_processes[], gr_libc_signal_waits[], gr_libc_waits[];
extern const gr_stand_in gr_libc_closes[], gr_libc_streams[];

gr_habits gr_imports_redirect(const gr_elf_object *firmware);

#endif
