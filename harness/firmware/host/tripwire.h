/* While it is set, a firmware's first call of any other object faults, so that the call cannot go unnoticed. */
#ifndef GR_FIRMWARE_HOST_TRIPWIRE_H
#define GR_FIRMWARE_HOST_TRIPWIRE_H

#include "firmware/host/elf_object.h"

/* All are safe in a signal handler. It must be cleared before the object is unloaded. */
bool gr_tripwire_set(const gr_elf_object *object);
void gr_tripwire_clear(void);
bool gr_tripwire_is_set(void);

/* If this fault is such a call, clears the wire, lets the call go on, and returns true. */
bool gr_tripwire_catch(ucontext_t *context);

#endif
