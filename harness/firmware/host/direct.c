#include "firmware/host/direct.h"

#include <stdlib.h>

#include "firmware/cpu.h"
#include "firmware/rules.h"

static gr_firmware *attached;
static void (*halt_handler)(const char *reason);

void gr_direct_detach(void) { gr_running_firmware = attached = NULL; }

static void leave_driver(gr_firmware *firmware) {
    if (firmware->state == GR_FIRMWARE_REBOOTING)
        gr_text_add(&firmware->failure, "called gr_system_reset, but a test in C cannot be rebooted");
    gr_direct_detach();
    halt_handler(firmware->failure.chars);
    abort();
}

/* The script's task sleeps until the time limit, so that is the only time that the firmware must give way. */
static void on_time_limit(void *context) {
    gr_firmware *firmware = context;
    gr_text_add(&firmware->failure, "was still running at the rig's time_limit");
    gr_firmware_halt(firmware, GR_FIRMWARE_FAILED);
}

/* No script could free the line. */
static void on_hang(void *context) {
    gr_firmware *firmware = context;
    const gr_bus *bus = &firmware->rig->bus;
    if (bus->scl.until_ns != GR_NEVER && bus->sda.until_ns != GR_NEVER) {
        gr_port_report_hang(firmware);
        return;
    }
    gr_text_add(&firmware->failure, "is hung: it waits with no time-out for a bus line that is held low for ever");
    gr_firmware_halt(firmware, GR_FIRMWARE_FAILED);
}

static void on_edge(void *context) { gr_cpu_nudge(context); }

static void on_drive(void *context, unsigned number, bool level) {
    GR_EMIT(&((gr_firmware *)context)->rig->events, GR_EVENT_MCU_PIN, .mcu_pin = {number, level});
}

gr_firmware *gr_direct_attach(gr_rig *rig, gr_ns time_limit_ns, void (*on_halt)(const char *reason)) {
    gr_firmware *firmware = gr_rig_allocate(rig, sizeof *firmware);
    firmware->rig = rig;
    firmware->task = (gr_task){.suspend = on_time_limit, .context = firmware};
    firmware->controller = (gr_controller){.bus = &rig->bus, .task = &firmware->task, .on_hang = on_hang};
    firmware->gpio.on_edge = on_edge;
    firmware->gpio.on_drive = on_drive;
    firmware->gpio.context = firmware;
    firmware->on_halt = leave_driver;

    gr_scheduler_add(&rig->scheduler, &firmware->task);
    rig->scheduler.script.wake_ns = time_limit_ns;
    rig->scheduler.current = &firmware->task;
    halt_handler = on_halt;
    gr_running_firmware = attached = firmware;
    return firmware;
}

void gr_direct_begin_script(void) {
    gr_scheduler *scheduler = &attached->rig->scheduler;
    scheduler->current = &scheduler->script;
}

void gr_direct_end_script(void) { attached->rig->scheduler.current = &attached->task; }
