#include "firmware/coroutine.h"

#include <sys/mman.h>

#include "firmware/sanitizer.h"

#define STACK_SIZE ((size_t)2 << 20)
#define GUARD_SIZE ((size_t)1 << 20)

/* makecontext passes only ints. */
static gr_coroutine *entering;

/* A sweep loads firmware thousands of times, and a new stack costs three system calls. */
static char *spare_mapping;

static char *stack_of(const gr_coroutine *coroutine) { return coroutine->mapping + GUARD_SIZE; }

static void forget_frames(const gr_coroutine *coroutine) {
    if (__asan_unpoison_memory_region) __asan_unpoison_memory_region(stack_of(coroutine), STACK_SIZE);
}

bool gr_coroutine_init(gr_coroutine *coroutine) {
    coroutine->mapping = spare_mapping;
    spare_mapping = NULL;
    if (coroutine->mapping) return true;

    void *mapping = mmap(NULL, GUARD_SIZE + STACK_SIZE, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_STACK, -1, 0);
    if (mapping == MAP_FAILED) return false;
    const bool is_usable = mprotect((char *)mapping + GUARD_SIZE, STACK_SIZE, PROT_READ | PROT_WRITE) == 0;
    if (is_usable) coroutine->mapping = mapping;
    else munmap(mapping, GUARD_SIZE + STACK_SIZE);
    return is_usable;
}

void gr_coroutine_free(gr_coroutine *coroutine) {
    if (!coroutine->mapping) return;
    forget_frames(coroutine);
    /* A local that was never set must not find the right value, left by the firmware before. */
    madvise(stack_of(coroutine), STACK_SIZE, MADV_DONTNEED);
    if (spare_mapping) munmap(spare_mapping, GUARD_SIZE + STACK_SIZE);
    spare_mapping = coroutine->mapping;
}

static void arrive_inside(gr_coroutine *coroutine, void *fake_stack) {
    if (__sanitizer_finish_switch_fiber)
        __sanitizer_finish_switch_fiber(fake_stack, &coroutine->outside_stack, &coroutine->outside_stack_size);
}

static void enter(void) {
    gr_coroutine *coroutine = entering;
    arrive_inside(coroutine, NULL);
    coroutine->body(coroutine->context);
}

void gr_coroutine_restart(gr_coroutine *coroutine, void (*body)(void *context), void *context) {
    coroutine->body = body;
    coroutine->context = context;
    forget_frames(coroutine);
    getcontext(&coroutine->inside);
    coroutine->inside.uc_stack = (stack_t){.ss_sp = stack_of(coroutine), .ss_size = STACK_SIZE};
    coroutine->inside.uc_link = NULL;
    makecontext(&coroutine->inside, enter, 0);
}

/* Not swapcontext: AddressSanitizer intercepts that, warns, and forgets the red zones of live frames. */
static void switch_context(ucontext_t *from, const ucontext_t *to) {
    volatile bool switched = false;
    getcontext(from);
    if (switched) return;
    switched = true;
    setcontext(to);
}

void gr_coroutine_resume(gr_coroutine *coroutine) {
    void *fake_stack = NULL;
    entering = coroutine;
    if (__sanitizer_start_switch_fiber) __sanitizer_start_switch_fiber(&fake_stack, stack_of(coroutine), STACK_SIZE);
    switch_context(&coroutine->outside, &coroutine->inside);
    if (__sanitizer_finish_switch_fiber) __sanitizer_finish_switch_fiber(fake_stack, NULL, NULL);
}

void gr_coroutine_suspend(gr_coroutine *coroutine) {
    void *fake_stack = NULL;
    if (__sanitizer_start_switch_fiber)
        __sanitizer_start_switch_fiber(&fake_stack, coroutine->outside_stack, coroutine->outside_stack_size);
    switch_context(&coroutine->inside, &coroutine->outside);
    arrive_inside(coroutine, fake_stack);
}

size_t gr_coroutine_stack_above(const gr_coroutine *coroutine, uintptr_t address, const void **start) {
    if (!coroutine->mapping) return 0;
    const size_t offset = address - (uintptr_t)stack_of(coroutine);
    if (offset >= STACK_SIZE) return 0;
    *start = stack_of(coroutine) + offset;
    return STACK_SIZE - offset;
}

bool gr_coroutine_is_current(const gr_coroutine *coroutine) {
    const void *start = NULL;
    return gr_coroutine_stack_above(coroutine, (uintptr_t)__builtin_frame_address(0), &start) > 0;
}

bool gr_coroutine_overflowed_at(const gr_coroutine *coroutine, const void *address) {
    return (uintptr_t)address - (uintptr_t)coroutine->mapping < GUARD_SIZE;
}
