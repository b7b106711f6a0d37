#include "firmware/firmware.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "firmware/cpu.h"
#include "firmware/guard.h"
#include "firmware/rules.h"

/* Not 0, so that a scenario can arm faults between loading the firmware and its first transfer. */
#define BOOT_NS GR_US

gr_firmware *volatile gr_running_firmware;

void gr_firmware_halt(gr_firmware *firmware, gr_firmware_state state) {
    gr_firmware_leave_own_code(firmware);
    firmware->state = state;
    if (firmware->on_halt) firmware->on_halt(firmware);
    gr_coroutine_suspend(&firmware->coroutine);
    abort();
}

static void run(void *context) {
    gr_firmware *firmware = context;
    gr_machine *machine = firmware->machine;
    if (!machine->load || machine->load(machine, firmware)) {
        gr_scheduler_sleep(&firmware->rig->scheduler, BOOT_NS);
        if (!machine->is_library) firmware->has_run = true;
        machine->run(machine, firmware);
    }
    gr_firmware_halt(firmware, GR_FIRMWARE_FAILED);
}

static void boot(gr_firmware *firmware) {
    firmware->state = GR_FIRMWARE_RUNNING;
    firmware->failure = (gr_text){0};
    firmware->crash = (gr_crash){0};
    firmware->code = (gr_code_range){0};
    firmware->cpu = (gr_cpu){.boot_ns = firmware->rig->clock.now_ns};
    firmware->controller =
        (gr_controller){.bus = &firmware->rig->bus, .task = &firmware->task, .on_hang = gr_port_report_hang};
    firmware->has_exited = firmware->has_quit = false;
    firmware->has_other_thread = false;
    GR_EMIT(&firmware->rig->events, GR_EVENT_BOOT, .device = NULL);

    gr_coroutine_restart(&firmware->coroutine, run, firmware);
    gr_scheduler_wake(&firmware->rig->scheduler, &firmware->task);
}

/* As the firmware's own task, so that what the chips see wrong in the broken transfer is excused. */
static void abandon_transfer(gr_firmware *firmware) {
    gr_scheduler *scheduler = &firmware->rig->scheduler;
    gr_task *caller = scheduler->current;
    scheduler->current = &firmware->task;
    gr_controller_abandon(&firmware->controller);
    scheduler->current = caller;
}

/* As the script: pins that drop at a reset are no fault of the firmware. */
static void release_pins(gr_firmware *firmware) {
    gr_scheduler *scheduler = &firmware->rig->scheduler;
    gr_task *caller = scheduler->current;
    scheduler->current = &scheduler->script;
    gr_gpio_reset(&firmware->gpio);
    scheduler->current = caller;
}

static void reboot(gr_firmware *firmware) {
    abandon_transfer(firmware);
    gr_rig_note(firmware->rig, "firmware reset");
    release_pins(firmware);
    if (firmware->machine->unload) firmware->machine->unload(firmware->machine);
    boot(firmware);
}

static void resume(void *context) {
    gr_firmware *firmware = context;
    gr_rig *rig = firmware->rig;
    firmware->host_stdout = stdout;
    firmware->host_stderr = stderr;
    gr_machine *machine = firmware->machine;
    firmware->thread = pthread_self();
    gr_running_firmware = firmware;
    if (machine->begin_turn) machine->begin_turn(machine, firmware);
    gr_coroutine_resume(&firmware->coroutine);
    gr_running_firmware = NULL;
    if (machine->end_turn) machine->end_turn(machine, firmware);

    if (firmware->state == GR_FIRMWARE_REBOOTING) reboot(firmware);
    if (firmware->state == GR_FIRMWARE_FAILED) {
        gr_guard_explain(firmware);
        abandon_transfer(firmware);
        gr_rig_note(rig, "firmware stopped");
        firmware->task.wake_ns = GR_NEVER;
        gr_scheduler_wake(&rig->scheduler, &rig->scheduler.script);
    }
}

static void suspend(void *context) { gr_coroutine_suspend(&((gr_firmware *)context)->coroutine); }

static void on_line(void *context, const char *line, size_t length) {
    GR_EMIT(&((gr_firmware *)context)->rig->events, GR_EVENT_OUTPUT, .text = {line, length});
}

static void on_newline(void *context) {
    gr_firmware *firmware = context;
    gr_rig *rig = firmware->rig;
    if (firmware->wake_script_on_line) gr_scheduler_wake(&rig->scheduler, &rig->scheduler.script);
}

static void on_edge(void *context) { gr_cpu_nudge(context); }

static void on_drive(void *context, unsigned number, bool level) {
    GR_EMIT(&((gr_firmware *)context)->rig->events, GR_EVENT_MCU_PIN, .mcu_pin = {number, level});
}

static bool open_resources(gr_firmware *firmware, const char *path) {
    firmware->path = realpath(path, NULL);
    return firmware->path && gr_coroutine_init(&firmware->coroutine);
}

/* Lets the loader and the constructors run, without moving the clock. */
static void load_now(gr_firmware *firmware) {
    gr_scheduler_wait(&firmware->rig->scheduler, firmware->rig->clock.now_ns);
}

static void free_firmware(gr_tenant *tenant) {
    gr_firmware *firmware = (gr_firmware *)tenant;
    gr_scheduler_remove(&firmware->rig->scheduler, &firmware->task);
    gr_gpio_disconnect(&firmware->gpio);
    firmware->machine->free(firmware->machine);
    gr_output_free(&firmware->output);
    gr_coroutine_free(&firmware->coroutine);
    gr_guard_release();
    free(firmware->path);
    free(firmware);
}

gr_firmware *gr_firmware_add(gr_rig *rig, const gr_firmware_setup *setup, gr_text *error) {
    gr_firmware *firmware = gr_allocate(sizeof *firmware);
    firmware->tenant.free = free_firmware;
    firmware->rig = rig;
    firmware->machine = setup->machine;
    firmware->spin_limit_ns = setup->spin_limit_ns;
    firmware->task = (gr_task){.resume = resume, .suspend = suspend, .context = firmware};
    firmware->output = (gr_output){.on_line = on_line, .on_newline = on_newline, .context = firmware};
    firmware->gpio.on_edge = on_edge;
    firmware->gpio.on_drive = on_drive;
    firmware->gpio.context = firmware;
    gr_guard_acquire();

    if (open_resources(firmware, setup->path)) {
        for (size_t i = 0; i < setup->pin_count; i++)
            gr_gpio_connect(&firmware->gpio, setup->pins[i].number, setup->pins[i].wire);
        gr_scheduler_add(&rig->scheduler, &firmware->task);
        boot(firmware);
        load_now(firmware);
        if (firmware->state != GR_FIRMWARE_FAILED) {
            gr_list_add(&rig->tenants, &firmware->tenant);
            return firmware;
        }
        gr_text_add(error, "%s", firmware->failure.chars);
    } else {
        gr_text_add(error, "%s", strerror(errno));
    }
    free_firmware(&firmware->tenant);
    return NULL;
}

void gr_firmware_reset(gr_firmware *firmware) {
    reboot(firmware);
    load_now(firmware);
}
