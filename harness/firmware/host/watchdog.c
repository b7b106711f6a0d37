#include "firmware/host/watchdog.h"

#include <errno.h>
#include <pthread.h>

#include "base/real_time.h"
#include "firmware/cpu.h"
#include "firmware/guard.h"
#include "firmware/host/halt.h"
#include "firmware/host/heap.h"
#include "firmware/host/ticker.h"
#include "sim/maths.h"

#define TICK_NS GR_MS
#define QUICK_TICK_NS (80 * GR_US)
#define QUICK_TICK_COUNT 16
#define TICKS_PER_SLOWING 8
#define SLOWEST_HEALTHY_TICK_NS (10 * GR_MS)
#define SLOWEST_TICK_NS (50 * GR_MS)

/* A look at a large memory is slow, so the firmware then gets this many times as long to itself. */
#define REST_FACTOR 8

/* Stopping inside malloc or stdio would damage them, so the watchdog waits a while for the firmware's own code. */
#define LIBRARY_PATIENCE_NS (250 * GR_MS)

static gr_firmware *volatile watched;
static const gr_image *watched_image;
static volatile gr_ns tick_ns;               /* the delay of the tick that is due, or 0 */
static volatile unsigned healthy_tick_count; /* in this turn */
static struct sigaction previous_action;
static unsigned user_count;

/* What the firmware has done since virtual time last moved. */
static volatile struct stall {
    gr_ns time_ns;
    unsigned tick_count;
    gr_ns processor_ns; /* at the end of the last tick, or 0 */
    gr_ns spun_ns, blocked_ns;
    const char *waiting_call;
    gr_ns wait_start_ns;
} stall;

static void tick_after(gr_ns delay_ns) {
    tick_ns = delay_ns;
    gr_ticker_set(delay_ns);
}

/*
 * Firmware that waits for interrupts in a loop will soon be back in it. Ticks grow rarer in a long healthy run, so
 * they cost it next to nothing, and a halt still costs little beside the run before it.
 */
static gr_ns usual_tick_ns(const gr_firmware *firmware) {
    const gr_ns shortest_ns = firmware->cpu.has_idled_in_loop ? QUICK_TICK_NS : TICK_NS;
    return gr_ns_min(shortest_ns * (1 + healthy_tick_count / TICKS_PER_SLOWING), SLOWEST_HEALTHY_TICK_NS);
}

static bool has_moved_on(const gr_firmware *firmware) {
    if (stall.time_ns == firmware->rig->clock.now_ns) return false;
    stall = (struct stall){.time_ns = firmware->rig->clock.now_ns};
    gr_halt_forget();
    return true;
}

static void on_tick(int signal_number, siginfo_t *info, void *context);

static void handle_ticks_with(void (*handler)(int, siginfo_t *, void *), int flags, struct sigaction *previous) {
    struct sigaction action = {.sa_sigaction = handler, .sa_flags = SA_SIGINFO | SA_RESTART | flags};
    sigemptyset(&action.sa_mask);
    sigaction(GR_TICK_SIGNAL, &action, previous);
}

/* Runs on the firmware's stack, as an interrupt does, so it can give way to the script and return later. */
static void idle_in_loop(int signal_number, siginfo_t *info, void *context) {
    (void)signal_number, (void)info, (void)context;
    gr_firmware *firmware = watched;
    const int saved_errno = errno;
    gr_firmware_leave_own_code(firmware);
    handle_ticks_with(on_tick, SA_ONSTACK, NULL);
    tick_after(TICK_NS);
    if (firmware->heap) gr_heap_patrol(firmware, GR_HEAP_LAST_PATROL_BLOCKS);
    gr_cpu_idle_in_loop(firmware);
    healthy_tick_count = 0;
    tick_after(QUICK_TICK_NS);
    gr_firmware_enter_own_code(firmware);
    errno = saved_errno;
}

static void on_halt(gr_firmware *firmware, const ucontext_t *context) {
    gr_halt_forget();
    if (!gr_cpu_can_be_interrupted(firmware))
        gr_guard_fail_at(firmware, context, "halted: it is in an endless loop that nothing can end");
    /* The signal is masked here, so it arrives as this handler returns. */
    handle_ticks_with(idle_in_loop, SA_NODEFER, NULL);
    raise(GR_TICK_SIGNAL);
}

/* These two may strike inside the C library, so they count as crashes, after which no destructor runs. */
__attribute__((noreturn)) static void stop_blocked(gr_firmware *firmware, const ucontext_t *context) {
    const char *call = stall.waiting_call;
    firmware->crash.signal_number = GR_TICK_SIGNAL;
    gr_guard_fail_at(firmware, context, "blocked for %g s of real time in %s%s while no virtual time passed",
                     gr_ns_to_s(firmware->spin_limit_ns / 2),
                     call ? call : "a system call, such as a read or a wait for a lock,", call ? "()" : "");
}

__attribute__((noreturn)) static void stop_spinning(gr_firmware *firmware, const ucontext_t *context) {
    firmware->crash.signal_number = GR_TICK_SIGNAL;
    gr_guard_fail_at(firmware, context,
                     "spun for %g s of processor time while no virtual time passed; a loop that waits must call "
                     "gr_delay_us, gr_sleep_us, gr_now_us or gr_pin_read",
                     gr_ns_to_s(firmware->spin_limit_ns));
}

static void enforce_limits(gr_firmware *firmware, const ucontext_t *context) {
    if (!firmware->in_own_code) return;
    if (stall.blocked_ns >= firmware->spin_limit_ns / 2) stop_blocked(firmware, context);
    const bool is_in_library = !gr_firmware_has_code_at(firmware, gr_registers_pc(context));
    if (stall.spun_ns > firmware->spin_limit_ns + (is_in_library ? LIBRARY_PATIENCE_NS : 0))
        stop_spinning(firmware, context);
}

/* Returns the delay of the next tick, or 0 if the firmware has halted. */
static gr_ns examine_stall(gr_firmware *firmware, ucontext_t *context, gr_ns waited_ns) {
    const gr_ns start_ns = gr_real_ns(CLOCK_THREAD_CPUTIME_ID);
    const gr_ns used_ns = stall.processor_ns ? start_ns - stall.processor_ns : waited_ns;
    stall.spun_ns += used_ns;

    /* It is blocked, or a debugger or a busy machine holds it up. Only the delay counts, however late the tick is. */
    const bool is_held_up = used_ns < waited_ns / 4;
    if (!is_held_up) stall.blocked_ns = 0;
    else if (firmware->in_own_code && gr_registers_in_system_call(context)) stall.blocked_ns += waited_ns;
    enforce_limits(firmware, context);
    if (gr_halt_is_proven(firmware, watched_image, context, used_ns >= QUICK_TICK_NS / 2)) return 0;

    stall.processor_ns = gr_real_ns(CLOCK_THREAD_CPUTIME_ID);
    if (is_held_up) return gr_ns_min(2 * waited_ns, SLOWEST_TICK_NS);
    if (gr_halt_is_suspected() || stall.spun_ns > firmware->spin_limit_ns) return QUICK_TICK_NS;
    const gr_ns rest_ns = REST_FACTOR * (stall.processor_ns - start_ns);
    const gr_ns delay_ns = ++stall.tick_count < QUICK_TICK_COUNT ? QUICK_TICK_NS : TICK_NS;
    return rest_ns > delay_ns ? rest_ns : delay_ns;
}

static gr_ns examine(gr_firmware *firmware, ucontext_t *context, gr_ns waited_ns) {
    if (stall.waiting_call) stop_blocked(firmware, context);
    if (gr_halt_is_evident(firmware, watched_image, context)) return 0;
    if (!has_moved_on(firmware)) return examine_stall(firmware, context, waited_ns);

    /* Most firmware spends most of its time in the port, so one that is found in its own code gets a second look. */
    healthy_tick_count++;
    const bool is_in_own_code = gr_firmware_has_code_at(firmware, gr_registers_pc(context));
    return is_in_own_code && waited_ns > QUICK_TICK_NS ? QUICK_TICK_NS : usual_tick_ns(firmware);
}

/* A tick that finds the script running is the last until the firmware's next turn. */
static void on_tick(int signal_number, siginfo_t *info, void *context) {
    (void)signal_number, (void)info;
    gr_firmware *firmware = watched;
    const gr_ns waited_ns = tick_ns;
    tick_ns = 0;
    if (!firmware) return;

    const int saved_errno = errno;
    const gr_ns delay_ns = examine(firmware, context, waited_ns ? waited_ns : QUICK_TICK_NS);
    if (delay_ns) tick_after(delay_ns);
    else on_halt(firmware, context);
    errno = saved_errno;
}

void gr_watchdog_begin_turn(gr_firmware *firmware, const gr_image *image) {
    stall = (struct stall){.time_ns = GR_NEVER};
    healthy_tick_count = 0;
    watched_image = image;
    watched = firmware;
    if (!tick_ns || tick_ns > TICK_NS) tick_after(usual_tick_ns(firmware));
}

void gr_watchdog_end_turn(void) {
    watched = NULL;
    gr_halt_forget();
}

/* The firmware's other threads get no ticks, and its destructors run outside its turns. */
static gr_firmware *watched_caller(void) {
    gr_firmware *firmware = watched;
    return firmware && gr_coroutine_is_current(&firmware->coroutine) ? firmware : NULL;
}

void gr_watchdog_begin_wait(const char *call) {
    const gr_firmware *firmware = watched_caller();
    if (!firmware) return;
    tick_after(0);
    has_moved_on(firmware);
    stall.waiting_call = call;
    stall.wait_start_ns = gr_real_ns(CLOCK_MONOTONIC);
    const gr_ns limit_ns = firmware->spin_limit_ns / 2;
    tick_after(stall.blocked_ns < limit_ns ? limit_ns - stall.blocked_ns : 1);
}

int gr_watchdog_end_wait(int result) {
    if (!watched_caller()) return result;
    const int saved_errno = errno;
    tick_after(TICK_NS);
    stall.waiting_call = NULL;
    stall.blocked_ns += gr_real_ns(CLOCK_MONOTONIC) - stall.wait_start_ns;
    errno = saved_errno;
    return result;
}

static void after_fork_in_child(void) {
    gr_ticker_forget();
    tick_ns = 0;
    if (watched) gr_watchdog_begin_turn(watched, watched_image);
}

void gr_watchdog_acquire(void) {
    static bool follows_forks;
    if (!follows_forks) follows_forks = pthread_atfork(NULL, NULL, after_fork_in_child) == 0;
    if (user_count++ == 0) handle_ticks_with(on_tick, SA_ONSTACK, &previous_action);
}

void gr_watchdog_release(void) {
    if (--user_count > 0) return;
    if (tick_ns) tick_after(0);
    sigaction(GR_TICK_SIGNAL, &previous_action, NULL);
}
