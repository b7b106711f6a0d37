/* Turns a firmware's crash into a failure of that firmware alone. */
#ifndef GR_FIRMWARE_GUARD_H
#define GR_FIRMWARE_GUARD_H

#include <ucontext.h>

#include "firmware/firmware.h"

/* Counted: the signal handlers stay while any firmware exists. */
void gr_guard_acquire(void);
void gr_guard_release(void);

/* Stop the firmware with this cause and its call stack: the first from its stack, the second from a signal handler. */
__attribute__((noreturn, format(printf, 2, 3))) void gr_guard_fail(gr_firmware *firmware, const char *format, ...);
__attribute__((noreturn, format(printf, 3, 4))) void gr_guard_fail_at(gr_firmware *firmware, const ucontext_t *context,
                                                                      const char *format, ...);

/* Puts into words what the handler recorded, once the script's stack is back, unless the cause is known already. */
void gr_guard_explain(gr_firmware *firmware);

/* The firmware's own frames on this stack, as offsets in its file, innermost first. pc is where a signal struck, or 0.
 */
size_t gr_guard_call_stack(const gr_firmware *firmware, uintptr_t pc, uintptr_t *offsets, size_t capacity);

/* Loads the unwinder, which a signal handler must not do. Call it before a fork, to spare each child the work. */
void gr_guard_prepare(void);

#endif
