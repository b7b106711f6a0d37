#include "firmware/cpu.h"

#include <string.h>

/* A poll takes longer the longer the loop has run, so a busy wait costs little and overshoots by under 0.4 %. */
#define SHORTEST_POLL_NS GR_US
#define LONGEST_POLL_NS (250 * GR_US)
#define POLL_SHARE 256

/* Integer and pointer arguments travel in registers, so a function that takes fewer ignores the rest. */
typedef uint64_t (*integer_function)(intptr_t, intptr_t, intptr_t, intptr_t, intptr_t, intptr_t);
typedef double (*real_function)(intptr_t, intptr_t, intptr_t, intptr_t, intptr_t, intptr_t);

static gr_ns now_ns(const gr_firmware *firmware) { return firmware->rig->clock.now_ns; }

void gr_cpu_nudge(gr_firmware *firmware) {
    if (firmware->cpu.idle) gr_scheduler_wake(&firmware->rig->scheduler, &firmware->task);
}

__attribute__((no_sanitize("undefined"))) static void run_call(gr_firmware *firmware) {
    gr_call *call = &firmware->cpu.call;
    const intptr_t *a = call->arguments;
    call->state = GR_CALL_RUNNING;
    firmware->has_run = true;
    gr_firmware_enter_own_code(firmware);
    if (call->returns_real) {
        const double result = ((real_function)call->function)(a[0], a[1], a[2], a[3], a[4], a[5]);
        memcpy(&call->result_bits, &result, sizeof result);
    } else {
        call->result_bits = ((integer_function)call->function)(a[0], a[1], a[2], a[3], a[4], a[5]);
    }
    gr_firmware_leave_own_code(firmware);
    call->state = GR_CALL_DONE;
    gr_scheduler_wake(&firmware->rig->scheduler, &firmware->rig->scheduler.script);
}

bool gr_cpu_service(gr_firmware *firmware) {
    gr_cpu *cpu = &firmware->cpu;
    if (cpu->in_handler) return false;

    bool handled = false;
    while (firmware->gpio.pending_count && !cpu->interrupts_off) {
        const unsigned pin = gr_gpio_take_pending(&firmware->gpio);
        cpu->in_handler = handled = true;
        gr_firmware_enter_own_code(firmware);
        firmware->gpio.lines[pin].handler(pin);
        gr_firmware_leave_own_code(firmware);
        cpu->in_handler = false;
    }
    if (cpu->call.state == GR_CALL_WAITING) run_call(firmware);
    return handled;
}

static void idle_until(gr_firmware *firmware, gr_ns wake_ns) {
    gr_scheduler *scheduler = &firmware->rig->scheduler;
    if (++firmware->wait_count == firmware->wake_script_at_wait_count) gr_scheduler_wake(scheduler, &scheduler->script);
    firmware->cpu.idle = true;
    gr_scheduler_wait(scheduler, wake_ns);
    firmware->cpu.idle = false;
}

void gr_cpu_delay(gr_firmware *firmware, gr_ns duration_ns) {
    const gr_ns end_ns = gr_clock_after(&firmware->rig->clock, duration_ns);
    gr_cpu_service(firmware);
    while (now_ns(firmware) < end_ns) {
        idle_until(firmware, end_ns);
        gr_cpu_service(firmware);
    }
}

void gr_cpu_poll(gr_firmware *firmware) {
    gr_cpu *cpu = &firmware->cpu;
    if (cpu->last_poll_ns != now_ns(firmware)) cpu->polling_since_ns = now_ns(firmware);
    const gr_ns longest_ns = firmware->longest_poll_ns > LONGEST_POLL_NS ? firmware->longest_poll_ns : LONGEST_POLL_NS;
    const gr_ns share_ns = (now_ns(firmware) - cpu->polling_since_ns) / POLL_SHARE / GR_US * GR_US;
    idle_until(firmware,
               now_ns(firmware) + (share_ns < SHORTEST_POLL_NS ? SHORTEST_POLL_NS : gr_ns_min(share_ns, longest_ns)));
    cpu->last_poll_ns = now_ns(firmware);
    gr_cpu_service(firmware);
}

bool gr_cpu_sleep(gr_firmware *firmware, gr_ns timeout_ns) {
    const gr_ns end_ns = gr_clock_after(&firmware->rig->clock, timeout_ns);

    /* Even a sleep that ends at once takes time, or a loop around it would stop the clock. */
    gr_scheduler_sleep(&firmware->rig->scheduler, SHORTEST_POLL_NS);
    while (!gr_cpu_service(firmware) && !firmware->gpio.pending_count) {
        if (now_ns(firmware) >= end_ns) return false;
        idle_until(firmware, end_ns);
    }
    return true;
}

bool gr_cpu_can_be_interrupted(const gr_firmware *firmware) {
    return !firmware->cpu.interrupts_off && !firmware->cpu.in_handler && gr_gpio_has_handler(&firmware->gpio);
}

void gr_cpu_idle_in_loop(gr_firmware *firmware) {
    firmware->cpu.has_idled_in_loop = true;
    gr_scheduler_sleep(&firmware->rig->scheduler, SHORTEST_POLL_NS);
    while (!firmware->gpio.pending_count && firmware->cpu.call.state != GR_CALL_WAITING) idle_until(firmware, GR_NEVER);
    gr_cpu_service(firmware);
}
