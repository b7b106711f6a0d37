#include "firmware/guard.h"

#include <execinfo.h>
#include <signal.h>
#include <sys/time.h>

#include "sim/maths.h"

#define TICK_NS (20 * GR_MS)
#define DEEPEST_BACKTRACE 32

/* Stopping inside malloc or stdio would damage them, so the watchdog waits a while for the firmware's own code. */
#define LIBRARY_PATIENCE_NS GR_S

static const int signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGABRT, SIGVTALRM};
static struct sigaction previous_actions[GR_COUNT(signals)];
static unsigned user_count;

static uintptr_t program_counter(const ucontext_t *context) {
#if defined(__x86_64__)
    return (uintptr_t)context->uc_mcontext.gregs[REG_RIP];
#elif defined(__aarch64__)
    return (uintptr_t)context->uc_mcontext.pc;
#else
    (void)context;
    return 0;
#endif
}

static bool has_code_at(const gr_firmware *firmware, uintptr_t address) {
    return address >= firmware->code.start && address < firmware->code.end;
}

size_t gr_guard_call_stack(const gr_firmware *firmware, uintptr_t pc, uintptr_t *offsets, size_t capacity) {
    void *frames[DEEPEST_BACKTRACE];
    const int count = backtrace(frames, DEEPEST_BACKTRACE);
    size_t kept_count = 0;
    for (int i = 0; i < count && kept_count < capacity; i++) {
        const uintptr_t address = (uintptr_t)frames[i];
        /* A return address is one past its call, and may belong to the next line. */
        if (has_code_at(firmware, address)) offsets[kept_count++] = address - firmware->code.start - (address != pc);
    }
    return kept_count;
}

static void stop_firmware(gr_firmware *firmware, int signal_number, const siginfo_t *info, const void *context) {
    /* Walking a smashed stack can fault, which brings us here again. */
    if (!firmware->crash.signal_number) {
        firmware->crash.signal_number = signal_number;
        firmware->crash.address = info->si_addr;
        firmware->crash.frame_count = gr_guard_call_stack(firmware, program_counter(context), firmware->crash.frames,
                                                          GR_COUNT(firmware->crash.frames));
    }
    gr_firmware_halt(firmware, GR_FIRMWARE_FAILED);
}

static void restore_handlers(void) {
    for (size_t i = 0; i < GR_COUNT(signals); i++) sigaction(signals[i], &previous_actions[i], NULL);
}

static void on_crash(int signal_number, siginfo_t *info, void *context) {
    if (gr_running_firmware) stop_firmware(gr_running_firmware, signal_number, info, context);
    restore_handlers();
    raise(signal_number);
}

static void on_tick(int signal_number, siginfo_t *info, void *context) {
    gr_firmware *firmware = gr_running_firmware;
    if (!firmware) return;
    if (firmware->watched_time_ns != firmware->rig->clock.now_ns) {
        firmware->watched_time_ns = firmware->rig->clock.now_ns;
        firmware->spun_ns = 0;
    }
    firmware->spun_ns += TICK_NS;
    if (firmware->spun_ns <= firmware->spin_limit_ns || !firmware->in_own_code) return;
    if (has_code_at(firmware, program_counter(context)) ||
        firmware->spun_ns > firmware->spin_limit_ns + LIBRARY_PATIENCE_NS) {
        stop_firmware(firmware, signal_number, info, context);
    }
}

static void set_tick(gr_ns period_ns) {
    const struct timeval period = {.tv_usec = (suseconds_t)(period_ns / GR_US)};
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){period, period}, NULL);
}

void gr_guard_prepare(void) {
    static void *frame;
    if (!frame) backtrace(&frame, 1);
}

void gr_guard_acquire(void) {
    static char handler_stack[1 << 17];
    if (user_count++ > 0) return;

    gr_guard_prepare();
    stack_t stack;
    if (sigaltstack(NULL, &stack) == 0 && (stack.ss_flags & SS_DISABLE))
        sigaltstack(&(stack_t){.ss_sp = handler_stack, .ss_size = sizeof handler_stack}, NULL);
    for (size_t i = 0; i < GR_COUNT(signals); i++) {
        struct sigaction action = {.sa_flags = SA_SIGINFO | SA_ONSTACK | SA_RESTART | SA_NODEFER};
        action.sa_sigaction = signals[i] == SIGVTALRM ? on_tick : on_crash;
        sigemptyset(&action.sa_mask);
        sigaddset(&action.sa_mask, SIGVTALRM);
        sigaction(signals[i], &action, &previous_actions[i]);
    }
    set_tick(TICK_NS);
}

void gr_guard_release(void) {
    if (--user_count > 0) return;
    set_tick(0);
    restore_handlers();
}

void gr_guard_explain(gr_firmware *firmware) {
    const gr_crash *crash = &firmware->crash;
    gr_text *text = &firmware->failure;
    switch (crash->signal_number) {
    case SIGVTALRM:
        gr_text_add(text,
                    "spun for %g s of processor time while no virtual time passed; a loop that waits must call "
                    "gr_delay_us, gr_sleep_us, gr_now_us or gr_pin_read",
                    gr_ns_to_s(firmware->spin_limit_ns));
        break;
    case SIGSEGV:
    case SIGBUS:
        if (gr_coroutine_overflowed_at(&firmware->coroutine, crash->address))
            gr_text_add(text, "crashed: stack overflow");
        else if ((uintptr_t)crash->address < 4096)
            gr_text_add(text, "crashed: segmentation fault through a null pointer");
        else gr_text_add(text, "crashed: segmentation fault");
        break;
    case SIGFPE: gr_text_add(text, "crashed: arithmetic fault, such as a division by zero"); break;
    case SIGABRT: gr_text_add(text, "aborted: an assertion or a sanitizer stopped it"); break;
    case SIGILL:
    case SIGTRAP: gr_text_add(text, "crashed: trap or illegal instruction"); break;
    default: break;
    }
}
