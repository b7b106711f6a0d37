#include "firmware/guard.h"

#include <execinfo.h>
#include <signal.h>
#include <stdarg.h>

#include "firmware/registers.h"
#include "firmware/sanitizer.h"
#include "sim/maths.h"

#define DEEPEST_BACKTRACE 32

static const int signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGABRT};
static struct sigaction previous_actions[GR_COUNT(signals)];
static unsigned user_count;

size_t gr_guard_call_stack(const gr_firmware *firmware, uintptr_t pc, uintptr_t *offsets, size_t capacity) {
    void *frames[DEEPEST_BACKTRACE];
    const int count = backtrace(frames, DEEPEST_BACKTRACE);
    size_t kept_count = 0;
    for (int i = 0; i < count && kept_count < capacity; i++) {
        const uintptr_t address = (uintptr_t)frames[i];
        /* A return address is one past its call, and may belong to the next line. */
        if (gr_firmware_has_code_at(firmware, address))
            offsets[kept_count++] = address - firmware->code.start - (address != pc);
    }
    return kept_count;
}

static void record_call_stack(gr_firmware *firmware, uintptr_t pc) {
    gr_crash *crash = &firmware->crash;
    crash->frame_count = gr_guard_call_stack(firmware, pc, crash->frames, GR_COUNT(crash->frames));
}

__attribute__((format(printf, 2, 0))) static void record_cause(gr_firmware *firmware, const char *format,
                                                               va_list values) {
    char cause[sizeof firmware->failure.chars];
    gr_firmware_leave_own_code(firmware);
    vsnprintf(cause, sizeof cause, format, values);
    gr_text_add(&firmware->failure, "%s", cause);
}

void gr_guard_fail(gr_firmware *firmware, const char *format, ...) {
    va_list values;
    va_start(values, format);
    record_cause(firmware, format, values);
    va_end(values);
    record_call_stack(firmware, 0);
    gr_firmware_halt(firmware, GR_FIRMWARE_FAILED);
}

void gr_guard_fail_at(gr_firmware *firmware, const ucontext_t *context, const char *format, ...) {
    va_list values;
    va_start(values, format);
    record_cause(firmware, format, values);
    va_end(values);
    record_call_stack(firmware, gr_registers_pc(context));
    gr_firmware_halt(firmware, GR_FIRMWARE_FAILED);
}

static void stop_firmware(gr_firmware *firmware, int signal_number, const siginfo_t *info, const void *context) {
    /* Walking a smashed stack can fault, which brings us here again. */
    if (!firmware->crash.signal_number) {
        firmware->crash.signal_number = signal_number;
        firmware->crash.address = info->si_addr;
        record_call_stack(firmware, gr_registers_pc(context));
    }
    gr_firmware_halt(firmware, GR_FIRMWARE_FAILED);
}

static void restore_handlers(void) {
    for (size_t i = 0; i < GR_COUNT(signals); i++) sigaction(signals[i], &previous_actions[i], NULL);
}

static void on_crash(int signal_number, siginfo_t *info, void *context) {
    gr_firmware *firmware = gr_running_firmware;
    const gr_machine *machine = firmware ? firmware->machine : NULL;
    if (signal_number == SIGSEGV && machine && machine->catch_fault && machine->catch_fault(context)) return;
    if (firmware) stop_firmware(firmware, signal_number, info, context);
    restore_handlers();
    raise(signal_number);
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
        action.sa_sigaction = on_crash;
        sigemptyset(&action.sa_mask);
        sigaddset(&action.sa_mask, SIGVTALRM);
        sigaction(signals[i], &action, &previous_actions[i]);
    }
}

void gr_guard_release(void) {
    if (--user_count > 0) return;
    restore_handlers();
}

/* AddressSanitizer makes one report in a process's life, and keeps it. */
static void explain_abort(gr_text *text) {
    static bool has_told_report;
    if (has_told_report || !__asan_report_present || !__asan_report_present()) {
        gr_text_add(text, "aborted: an assertion or a sanitizer stopped it");
        return;
    }
    has_told_report = true;
    gr_text_add(text, "aborted: AddressSanitizer found %s", __asan_get_report_description());
    const size_t size = __asan_get_report_access_size();
    if (size)
        gr_text_add(text, ", a %s of %zu byte%s", __asan_get_report_access_type() ? "write" : "read", size,
                    size == 1 ? "" : "s");
}

void gr_guard_explain(gr_firmware *firmware) {
    const gr_crash *crash = &firmware->crash;
    gr_text *text = &firmware->failure;
    if (text->length) return;
    switch (crash->signal_number) {
    case SIGSEGV:
    case SIGBUS:
        if (gr_coroutine_overflowed_at(&firmware->coroutine, crash->address))
            gr_text_add(text, "crashed: stack overflow");
        else if ((uintptr_t)crash->address < 4096)
            gr_text_add(text, "crashed: segmentation fault through a null pointer");
        else gr_text_add(text, "crashed: segmentation fault");
        break;
    case SIGFPE: gr_text_add(text, "crashed: arithmetic fault, such as a division by zero"); break;
    case SIGABRT: explain_abort(text); break;
    case SIGILL:
    case SIGTRAP: gr_text_add(text, "crashed: trap or illegal instruction"); break;
    default: break;
    }
}
