/* A function with a stack of its own, which can be left and re-entered. */
#ifndef GR_FIRMWARE_COROUTINE_H
#define GR_FIRMWARE_COROUTINE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <ucontext.h>

typedef struct gr_coroutine {
    ucontext_t inside, outside;
    char *mapping;
    void (*body)(void *context);
    void *context;
    const void *outside_stack; /* for AddressSanitizer */
    size_t outside_stack_size;
} gr_coroutine;

/* False, with errno set, if there is no memory for the stack. */
bool gr_coroutine_init(gr_coroutine *coroutine);
void gr_coroutine_free(gr_coroutine *coroutine);

/* Drops whatever was running. The next resume calls body, which must never return. */
void gr_coroutine_restart(gr_coroutine *coroutine, void (*body)(void *context), void *context);
void gr_coroutine_resume(gr_coroutine *coroutine);

/* From inside; a signal handler may call it too, if the coroutine is then restarted or left alone. */
void gr_coroutine_suspend(gr_coroutine *coroutine);

/* How much of its stack lies from this address up, and where that starts. 0 for an address elsewhere. */
size_t gr_coroutine_stack_above(const gr_coroutine *coroutine, uintptr_t address, const void **start);

/* True if the caller is running on its stack. */
bool gr_coroutine_is_current(const gr_coroutine *coroutine);

/* True if the address lies just past the end of the stack. */
bool gr_coroutine_overflowed_at(const gr_coroutine *coroutine, const void *address);

#endif
