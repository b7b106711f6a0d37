/* The rig's side of an MCU image. The core runs up to the rig's next event, so neither gets ahead of the other. */
#include "firmware/avr/mcu.h"

#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "bus/stream.h"
#include "firmware/avr/mcu_protocol.h"
#include "firmware/rules.h"
#include "firmware/socket_io.h"

#define SHORTEST_RUN_NS (20 * GR_US)
#define LONGEST_RUN_NS GR_S

/* While a line is held the core runs in slices, so that its firmware can give up. */
#define HELD_SLICE_NS (250 * GR_US)

typedef struct {
    gr_machine machine;
    pid_t pid;
    int fd;
} mcu;

/* One boot. */
typedef struct {
    gr_firmware *firmware;
    gr_ns boot_ns;
    gr_mcu_event event;
    gr_mcu_step step; /* that waits for its answer */
    uint8_t byte;
    gr_ns step_ns;
    bool reported_hang;
} session;

static gr_ns now_ns(const session *s) { return s->firmware->rig->clock.now_ns; }

static void read_inputs(const session *s, gr_mcu_order *order) {
    const gr_bus *bus = &s->firmware->rig->bus;
    for (unsigned pin = 0; pin < GR_MCU_PIN_COUNT; pin++) {
        const gr_gpio_line *line = &s->firmware->gpio.lines[pin];
        if (!line->wire || line->driving) continue;
        order->input_mask |= UINT64_C(1) << pin;
        order->input_levels |= (uint64_t)gr_pin_level(line->wire) << pin;
    }
    order->sda = !gr_bus_is_held(bus, &bus->sda);
    order->scl = !gr_bus_is_held(bus, &bus->scl);
}

static void drive_outputs(session *s, const gr_mcu_event *next) {
    const uint64_t changed = (next->output_mask ^ s->event.output_mask) |
                             (next->output_levels ^ s->event.output_levels) |
                             (next->pull_up_mask ^ s->event.pull_up_mask);
    for (unsigned pin = 0; pin < GR_MCU_PIN_COUNT; pin++) {
        if (!(changed >> pin & 1)) continue;
        gr_gpio_line *line = gr_gpio_use(&s->firmware->gpio, pin);
        if (next->output_mask >> pin & 1) gr_gpio_drive(line, next->output_levels >> pin & 1);
        else gr_gpio_release(line, next->pull_up_mask >> pin & 1);
    }
}

static int try_step(session *s, uint8_t *byte) {
    gr_controller *controller = &s->firmware->controller;
    const gr_bus *bus = controller->bus;
    if (s->step == GR_MCU_ADDRESS) return gr_stream_start(controller, s->byte);
    if (s->step == GR_MCU_WRITE) return gr_stream_write(controller, s->byte);
    if (s->step == GR_MCU_READ) return gr_stream_read(controller, byte);
    if (!gr_bus_is_held(bus, &bus->scl)) {
        gr_stream_stop(controller);
        return GR_I2C_OK;
    }
    gr_scheduler_sleep(bus->scheduler, HELD_SLICE_NS);
    return GR_I2C_TIMEOUT;
}

static gr_mcu_answer work_on_step(session *s, uint8_t *byte) {
    const int status = try_step(s, byte);
    if (status == GR_I2C_CONTROLLER_RESET) gr_firmware_halt(s->firmware, GR_FIRMWARE_REBOOTING);
    if (status == GR_I2C_TIMEOUT || status == GR_I2C_BUS_STUCK) {
        if (!s->reported_hang && now_ns(s) - s->step_ns >= GR_HANG_NS) {
            gr_port_report_hang(s->firmware);
            s->reported_hang = true;
        }
        return GR_MCU_NO_ANSWER;
    }
    s->step = GR_MCU_NO_STEP;
    if (status != GR_I2C_ARBITRATION_LOST) return status == GR_I2C_OK ? GR_MCU_ACK : GR_MCU_NACK;
    gr_stream_stop(&s->firmware->controller);
    return GR_MCU_LOST_BUS;
}

static gr_ns horizon_ns(const session *s) {
    gr_rig *rig = s->firmware->rig;
    s->firmware->task.wake_ns = GR_NEVER;
    const gr_ns next_ns = gr_ns_min(gr_scheduler_next_ns(&rig->scheduler), rig->scheduler.script.wake_ns);
    return gr_ns_min(next_ns > now_ns(s) + SHORTEST_RUN_NS ? next_ns : now_ns(s) + SHORTEST_RUN_NS,
                     now_ns(s) + LONGEST_RUN_NS);
}

static void take_event(session *s, const gr_mcu_event *event) {
    gr_controller *controller = &s->firmware->controller;
    const gr_ns time_ns = s->boot_ns + event->time_ns;
    if (time_ns > now_ns(s)) gr_scheduler_sleep(&s->firmware->rig->scheduler, time_ns - now_ns(s));
    gr_output_append(&s->firmware->output, event->text, event->text_length);
    drive_outputs(s, event);
    s->event = *event;

    if (event->step == GR_MCU_LET_GO) {
        s->step = GR_MCU_NO_STEP;
        gr_stream_stop(controller);
    } else if (event->step == GR_MCU_CLOCKED) {
        if (gr_bus_is_held(controller->bus, &controller->bus->sda)) gr_controller_recover(controller);
    } else if (event->step != GR_MCU_NO_STEP) {
        s->step = event->step;
        s->byte = event->byte;
        s->step_ns = now_ns(s);
        s->reported_hang = false;
        controller->own.speed_hz = event->speed_hz ? event->speed_hz : 1;
    }
}

static void run(gr_machine *machine, gr_firmware *firmware) {
    const int fd = ((mcu *)machine)->fd;
    session s = {firmware, firmware->rig->clock.now_ns, .step = GR_MCU_NO_STEP};
    firmware->controller.own.timeout_ns = HELD_SLICE_NS;
    firmware->controller.waits_for_sda = true;

    for (bool first = true;; first = false) {
        gr_mcu_order order = {.reset = first};
        gr_mcu_event event;
        const bool on_bus = s.step != GR_MCU_NO_STEP;
        if (on_bus) order.answer = (uint8_t)work_on_step(&s, &order.byte);
        order.until_ns = (on_bus ? now_ns(&s) : horizon_ns(&s)) - s.boot_ns;
        read_inputs(&s, &order);

        if (!gr_send_all(fd, &order, sizeof order) || !gr_receive_all(fd, &event, sizeof event) ||
            event.text_length > GR_MCU_TEXT_SIZE) {
            gr_text_add(&firmware->failure, "stopped: the simulator of its processor ended");
            return;
        }
        if (event.step == GR_MCU_CRASHED) {
            gr_text_add(&firmware->failure, "crashed: %.*s", event.text_length, event.text);
            return;
        }
        take_event(&s, &event);
    }
}

static void free_mcu(gr_machine *machine) {
    const mcu *core = (mcu *)machine;
    close(core->fd);
    if (core->pid > 0 && kill(core->pid, SIGKILL) == 0) waitpid(core->pid, NULL, 0);
    free(machine);
}

static int spawn(mcu *core, const char *executable, int child_fd) {
    char *const words[] = {(char *)executable, NULL};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, child_fd, STDIN_FILENO);
    const int problem = posix_spawn(&core->pid, executable, &actions, NULL, words, environ);
    posix_spawn_file_actions_destroy(&actions);
    close(child_fd);
    return problem;
}

gr_machine *gr_mcu_new(const gr_mcu_setup *setup, gr_text *error) {
    int fds[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, fds) != 0) {
        gr_text_add(error, "%s", strerror(errno));
        return NULL;
    }
    mcu *core = gr_allocate(sizeof *core);
    *core = (mcu){{.run = run, .free = free_mcu}, 0, fds[0]};
    const gr_mcu_image image = {setup->clock_hz, (uint32_t)setup->flash_size, (uint32_t)setup->eeprom_size};
    const int problem = spawn(core, setup->executable, fds[1]);
    if (!problem && gr_send_all(core->fd, &image, sizeof image) &&
        gr_send_all(core->fd, setup->flash, setup->flash_size) &&
        gr_send_all(core->fd, setup->eeprom, setup->eeprom_size))
        return &core->machine;

    gr_text_add(error, "cannot start %s: %s", setup->executable, strerror(problem ? problem : errno));
    free_mcu(&core->machine);
    return NULL;
}
