/* The processor's registers as a signal handler finds them. Only x86-64 and AArch64 are known; others yield nothing. */
#ifndef GR_FIRMWARE_REGISTERS_H
#define GR_FIRMWARE_REGISTERS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <ucontext.h>

typedef struct gr_span {
    const void *start;
    size_t size;
} gr_span;

uintptr_t gr_registers_pc(const ucontext_t *context);
void gr_registers_set_pc(ucontext_t *context, uintptr_t pc);

/* The lowest address of the stack that the interrupted code may be using. */
uintptr_t gr_registers_stack_floor(const ucontext_t *context);

/* With the flags and the program counter. */
gr_span gr_registers_general(const ucontext_t *context);
gr_span gr_registers_vector(const ucontext_t *context);

/* The program counter must point at code. */
bool gr_registers_at_jump_to_itself(const ucontext_t *context);
bool gr_registers_in_system_call(const ucontext_t *context);

/* Leaves a mark that the next instruction to complete wipes. AArch64 has none, so there it always reads as wiped. */
void gr_registers_mark(ucontext_t *context);
bool gr_registers_is_marked(const ucontext_t *context);

#endif
