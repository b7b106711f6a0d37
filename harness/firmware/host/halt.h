/*
 * Proves that firmware has halted. If it has run, has called nothing outside itself, and is back with the same
 * registers and the same memory, then it will go round the same way for ever.
 */
#ifndef GR_FIRMWARE_HOST_HALT_H
#define GR_FIRMWARE_HOST_HALT_H

#include "firmware/firmware.h"
#include "firmware/host/image.h"

/* Needs only one look. */
bool gr_halt_is_evident(const gr_firmware *firmware, const gr_image *image, const ucontext_t *context);

/* Takes one more look, from a signal handler. has_run: it has had the processor for a while since the last. */
bool gr_halt_is_proven(const gr_firmware *firmware, const gr_image *image, ucontext_t *context, bool has_run);

/* A few more looks will settle it. */
bool gr_halt_is_suspected(void);

void gr_halt_forget(void);

#endif
