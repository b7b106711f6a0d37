#include "firmware/registers.h"

#include <signal.h>
#include <string.h>

/* NOLINTBEGIN(performance-no-int-to-ptr) */
#if defined(__x86_64__)

#define RED_ZONE_SIZE 128
#define RESUME_FLAG 0x10000
#define SYSCALL_SIZE 2

uintptr_t gr_registers_pc(const ucontext_t *context) { return (uintptr_t)context->uc_mcontext.gregs[REG_RIP]; }

void gr_registers_set_pc(ucontext_t *context, uintptr_t pc) { context->uc_mcontext.gregs[REG_RIP] = (greg_t)pc; }

uintptr_t gr_registers_stack_floor(const ucontext_t *context) {
    return (uintptr_t)context->uc_mcontext.gregs[REG_RSP] - RED_ZONE_SIZE;
}

gr_span gr_registers_general(const ucontext_t *context) {
    return (gr_span){context->uc_mcontext.gregs, (REG_EFL + 1) * sizeof(greg_t)};
}

/* The kernel notes at the end of the FXSAVE area how much more follows it. */
gr_span gr_registers_vector(const ucontext_t *context) {
    const char *area = (const char *)context->uc_mcontext.fpregs;
    struct _fpx_sw_bytes note;
    if (!area) return (gr_span){0};
    memcpy(&note, area + sizeof(struct _fpstate) - sizeof note, sizeof note);
    return (gr_span){area, note.magic1 == FP_XSTATE_MAGIC1 ? note.xstate_size : sizeof(struct _fpstate)};
}

bool gr_registers_at_jump_to_itself(const ucontext_t *context) {
    const uint8_t *code = (const uint8_t *)gr_registers_pc(context);
    return code[0] == 0xEB && code[1] == 0xFE;
}

/* SYSCALL leaves its return address in RCX. The kernel steps back over a call that it will restart. */
bool gr_registers_in_system_call(const ucontext_t *context) {
    const uintptr_t return_address = (uintptr_t)context->uc_mcontext.gregs[REG_RCX], pc = gr_registers_pc(context);
    return return_address == pc || return_address == pc + SYSCALL_SIZE;
}

void gr_registers_mark(ucontext_t *context) { context->uc_mcontext.gregs[REG_EFL] |= RESUME_FLAG; }

bool gr_registers_is_marked(const ucontext_t *context) { return context->uc_mcontext.gregs[REG_EFL] & RESUME_FLAG; }

#elif defined(__aarch64__)

#define BRANCH_TO_ITSELF 0x14000000u
#define SVC_0 0xD4000001u

uintptr_t gr_registers_pc(const ucontext_t *context) { return (uintptr_t)context->uc_mcontext.pc; }

void gr_registers_set_pc(ucontext_t *context, uintptr_t pc) { context->uc_mcontext.pc = pc; }

uintptr_t gr_registers_stack_floor(const ucontext_t *context) { return (uintptr_t)context->uc_mcontext.sp; }

gr_span gr_registers_general(const ucontext_t *context) {
    const char *start = (const char *)context->uc_mcontext.regs;
    return (gr_span){start, (size_t)((const char *)(&context->uc_mcontext.pstate + 1) - start)};
}

gr_span gr_registers_vector(const ucontext_t *context) {
    return (gr_span){context->uc_mcontext.__reserved, sizeof context->uc_mcontext.__reserved};
}

bool gr_registers_at_jump_to_itself(const ucontext_t *context) {
    return *(const uint32_t *)gr_registers_pc(context) == BRANCH_TO_ITSELF;
}

/* The kernel steps back over a call that it will restart. */
bool gr_registers_in_system_call(const ucontext_t *context) {
    const uint32_t *code = (const uint32_t *)gr_registers_pc(context);
    return code[0] == SVC_0 || code[-1] == SVC_0;
}

void gr_registers_mark(ucontext_t *context) { (void)context; }

bool gr_registers_is_marked(const ucontext_t *context) {
    (void)context;
    return false;
}

#else

#pragma GCC diagnostic ignored "-Wunused-parameter"
uintptr_t gr_registers_pc(const ucontext_t *context) { return 0; }
void gr_registers_set_pc(ucontext_t *context, uintptr_t pc) {}
uintptr_t gr_registers_stack_floor(const ucontext_t *context) { return 0; }
gr_span gr_registers_general(const ucontext_t *context) { return (gr_span){0}; }
gr_span gr_registers_vector(const ucontext_t *context) { return (gr_span){0}; }
bool gr_registers_at_jump_to_itself(const ucontext_t *context) { return false; }
bool gr_registers_in_system_call(const ucontext_t *context) { return true; }
void gr_registers_mark(ucontext_t *context) {}
bool gr_registers_is_marked(const ucontext_t *context) { return true; }

#endif
/* NOLINTEND(performance-no-int-to-ptr) */
