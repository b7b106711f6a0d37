#include "bridge/board.h"

#include <stdlib.h>
#include <unistd.h>

#include "bridge/batch.h"
#include "bridge/target.h"
#include "bus/stream.h"
#include "firmware/firmware.h"

#define RESET_NS (10 * GR_MS)
#define STRETCH_SLICE_NS (500 * GR_US)

/* SMBus lets a controller give up on a single stretch of this length. */
#define OVERRUN_NS (25 * GR_MS)

/* After this much silence the script may run, and the engine may be restarted to change a pin. */
#define QUIET_NS (2 * GR_MS)

/* The rig counts a byte's time, though on the wire it has mostly passed already. */
#define TOLERATED_LEAD_NS (400 * GR_US)

typedef struct {
    gr_machine machine;
    gr_board_setup setup;
    gr_firmware *firmware;
    gr_target target;
    gr_ns origin_ns; /* the wall time at which the rig's would have been 0 */
    gr_ns heard_ns, meant_ns, worst_stretch_ns;
    bool jams_sda;
} board;

/* A test may build several rigs, but there is one board. */
static const board *attached;

static gr_rig *rig_of(const board *b) { return b->firmware->rig; }
static gr_ns wall_time_ns(const board *b) { return gr_wall_ns() - b->origin_ns; }

static void check_health(const board *b) {
    gr_firmware *firmware = b->firmware;
    if (attached != b)
        gr_text_add(&firmware->failure,
                    "the board has since run on another rig; finish with one rig before running the next");
    else if (!gr_ftdi_works(b->setup.ftdi)) gr_text_add(&firmware->failure, "%s", b->setup.ftdi->failure.chars);
    else return;
    rig_of(b)->scheduler.holds_script = false;
    gr_firmware_halt(firmware, GR_FIRMWARE_FAILED);
}

static void catch_up(board *b) {
    gr_rig *rig = rig_of(b);
    const gr_ns time_ns = wall_time_ns(b);
    if (time_ns > rig->clock.now_ns) gr_scheduler_sleep(&rig->scheduler, time_ns - rig->clock.now_ns);
    check_health(b);
}

static void read_log(const board *b, bool keep) {
    char bytes[1024];
    for (ssize_t count = sizeof bytes; b->setup.serial_fd >= 0 && count == sizeof bytes;) {
        count = read(b->setup.serial_fd, bytes, sizeof bytes);
        if (count > 0 && keep) gr_output_append(&b->firmware->output, bytes, (size_t)count);
    }
}

static void take_input(const board *b, const gr_board_wire *wire, bool level) {
    gr_gpio_line *line = gr_gpio_use(&b->firmware->gpio, wire->firmware_pin);
    if (!wire->to_board && (b->target.pins >> wire->bit & 1) == level &&
        (!line->driving || level != line->wire->board_level))
        gr_gpio_drive(line, level);
}

/* The order of changes between two looks is unknown. Pins are taken to go on in the order of their numbers, and off in
 * reverse. */
static void take_inputs(const board *b) {
    for (size_t i = b->setup.wire_count; i-- > 0;) take_input(b, &b->setup.wires[i], false);
    for (size_t i = 0; i < b->setup.wire_count; i++) take_input(b, &b->setup.wires[i], true);
}

static uint8_t wanted_outputs(const board *b) {
    unsigned low_pins = 0;
    for (const gr_board_wire *wire = b->setup.wires; wire < b->setup.wires + b->setup.wire_count; wire++) {
        if (wire->to_board && !gr_pin_level(gr_gpio_use(&b->firmware->gpio, wire->firmware_pin)->wire))
            low_pins |= 1U << wire->bit;
    }
    return (uint8_t)low_pins;
}

/* The engine holds SCL, so a stretch on the rig's bus is one on the wire once the wall clock has been waited for. */
static int step(board *b, gr_wire_news news, uint8_t *byte) {
    gr_controller *controller = &b->firmware->controller;
    gr_rig *rig = rig_of(b);
    for (;;) {
        int status = 0;
        if (news == GR_WIRE_ADDRESS) status = gr_stream_start(controller, *byte);
        else status = news == GR_WIRE_WRITTEN ? gr_stream_write(controller, *byte) : gr_stream_read(controller, byte);
        if (status == GR_I2C_CONTROLLER_RESET) gr_firmware_halt(b->firmware, GR_FIRMWARE_REBOOTING);
        check_health(b);

        const bool goes_on =
            status == GR_I2C_TIMEOUT || (status == GR_I2C_BUS_STUCK && !gr_bus_is_held(&rig->bus, &rig->bus.sda));
        const gr_ns time_ns = wall_time_ns(b);
        if (rig->clock.now_ns > time_ns + (goes_on ? 0 : TOLERATED_LEAD_NS)) {
            gr_wall_sleep(rig->clock.now_ns - time_ns);
            b->meant_ns += wall_time_ns(b) - time_ns;
        }
        if (!goes_on) return status;

        rig->scheduler.holds_script = false;
        b->target.not_held_ns = gr_wall_ns();
        b->meant_ns = 0;
        read_log(b, true);
        if (wanted_outputs(b) != b->setup.ftdi->acbus_low) gr_ftdi_set_acbus(b->setup.ftdi, wanted_outputs(b));
        catch_up(b);
    }
}

static void account_for_stretch(board *b) {
    const gr_ns stretch_ns = b->target.held_ns > b->meant_ns ? b->target.held_ns - b->meant_ns : 0;
    gr_bus *bus = &rig_of(b)->bus;
    b->target.held_ns = b->meant_ns = 0;
    if (bus->active) bus->transfer.bridge_stretch_ns += stretch_ns;
    if (stretch_ns > b->worst_stretch_ns) b->worst_stretch_ns = stretch_ns;
    if (stretch_ns > OVERRUN_NS)
        gr_ftdi_fail(b->setup.ftdi,
                     "overrun: this computer, or a slow step of the scenario, kept SCL low for up to %.0f ms",
                     (double)stretch_ns / GR_MS);
}

static void serve_byte(board *b, gr_wire_news news) {
    uint8_t byte = b->target.byte;
    take_inputs(b);

    /* Recovery clocks read as an address of all ones. */
    bool ack =
        news == GR_WIRE_WANTS_BYTE || ((news != GR_WIRE_ADDRESS || byte != 0xFF) && step(b, news, &byte) == GR_I2C_OK);
    const bool sends = news == GR_WIRE_WANTS_BYTE || (news == GR_WIRE_ADDRESS && ack && (byte & 1));
    if (sends && step(b, GR_WIRE_WANTS_BYTE, &byte) != GR_I2C_OK) byte = 0;

    b->setup.ftdi->acbus_low = wanted_outputs(b);
    if (sends) gr_target_send(&b->target, byte);
    else gr_target_answer(&b->target, ack);
}

/* SDA stays low until the first clock of a recovery. */
static void jam_sda(board *b) {
    gr_batch batch;
    gr_batch_begin(&batch, b->setup.ftdi);
    gr_batch_await_scl(&batch, true);
    gr_batch_pull(&batch, GR_FTDI_SDA);
    gr_batch_await_scl(&batch, false);
    gr_batch_pull(&batch, 0);
    gr_batch_sample(&batch);
    gr_batch_send(&batch);
}

/* The waiting engine cannot move a pin, so it is restarted, and is deaf meanwhile. */
static void rearm(board *b, bool restart) {
    const gr_bus *bus = &rig_of(b)->bus;
    b->setup.ftdi->acbus_low = wanted_outputs(b);
    b->jams_sda = gr_bus_is_held(bus, &bus->sda);
    if (restart) gr_ftdi_restart(b->setup.ftdi);
    if (b->jams_sda) jam_sda(b);
    else gr_target_listen(&b->target, b->setup.ftdi);
}

static gr_wire_news poll_jammed(board *b, gr_ns patience_ns) {
    if (gr_ftdi_read_some(b->setup.ftdi, &b->target.pins, 1, patience_ns) == 0) {
        b->target.pins = gr_ftdi_pins(b->setup.ftdi);
        return GR_WIRE_NOTHING;
    }
    gr_rig_note(rig_of(b), "bus recovery: a clock freed SDA");
    gr_bus_free_sda(&rig_of(b)->bus);
    rearm(b, false);
    return GR_WIRE_NOTHING;
}

/* Returns how long nothing more is due. */
static gr_ns tend_idle_bus(board *b) {
    gr_rig *rig = rig_of(b);
    const bool is_behind =
        wanted_outputs(b) != b->setup.ftdi->acbus_low || b->jams_sda != gr_bus_is_held(&rig->bus, &rig->bus.sda);
    const bool is_quiet = gr_wall_ns() - b->heard_ns > QUIET_NS;
    if (is_quiet) rig->scheduler.holds_script = false;
    if (is_behind && is_quiet && !b->target.in_transfer && (b->target.pins & GR_FTDI_SCL)) rearm(b, true);
    if (is_behind || !is_quiet) return 0;

    b->firmware->task.wake_ns = GR_NEVER;
    gr_ns next_ns = gr_ns_min(gr_scheduler_next_ns(&rig->scheduler), rig->scheduler.script.wake_ns);
    if (b->jams_sda) next_ns = gr_ns_min(next_ns, rig->bus.sda.until_ns);
    const gr_ns time_ns = wall_time_ns(b);
    return next_ns > time_ns ? next_ns - time_ns : 0;
}

static void take_news(board *b, gr_wire_news news) {
    gr_rig *rig = rig_of(b);
    gr_controller *controller = &b->firmware->controller;
    if (news == GR_WIRE_WRONG_SPEED) {
        gr_ftdi_fail(b->setup.ftdi,
                     "SCL is not a steady %u Hz; give the bus's speed_hz in the URL, at most 100000, or use latches",
                     b->setup.ftdi->speed_hz);
    } else if (news == GR_WIRE_STOP || news == GR_WIRE_ABANDONED) {
        if (news == GR_WIRE_ABANDONED) controller->stream.status = GR_I2C_CONTROLLER_RESET;
        gr_stream_stop(controller);
        rig->scheduler.holds_script = false;
    } else {
        serve_byte(b, news);
    }
    b->heard_ns = gr_wall_ns();
}

static void reset_board(board *b) {
    gr_ftdi *ftdi = b->setup.ftdi;
    ftdi->acbus_low = (uint8_t)(wanted_outputs(b) | GR_FTDI_RESET);
    gr_ftdi_restart(ftdi);
    gr_wall_sleep(RESET_NS);
    read_log(b, false);
    b->origin_ns = gr_wall_ns() - rig_of(b)->clock.now_ns;
    rearm(b, false);
}

static void run(gr_machine *machine, gr_firmware *firmware) {
    board *b = (board *)machine;
    b->firmware = firmware;
    firmware->controller.own = (gr_bus_settings){b->setup.ftdi->speed_hz, STRETCH_SLICE_NS};
    firmware->rig->scheduler.holds_script = false;
    attached = b;
    check_health(b);
    reset_board(b);

    for (;;) {
        const gr_ns patience_ns = tend_idle_bus(b);
        const gr_wire_news news = b->jams_sda ? poll_jammed(b, patience_ns) : gr_target_poll(&b->target, patience_ns);

        /* Lua, and so its collector, waits until the transfer is over. */
        if (news != GR_WIRE_NOTHING) firmware->rig->scheduler.holds_script = true;
        catch_up(b);
        if (news != GR_WIRE_NOTHING) take_news(b, news);
        else take_inputs(b);
        account_for_stretch(b);
        if (!firmware->rig->scheduler.holds_script) read_log(b, true);
    }
}

static void free_board(gr_machine *machine) {
    if (attached == (board *)machine) attached = NULL;
    free(machine);
}

gr_machine *gr_board_new(const gr_board_setup *setup) {
    board *b = gr_allocate(sizeof *b);
    b->machine = (gr_machine){.run = run, .free = free_board};
    b->setup = *setup;
    return &b->machine;
}

void gr_board_skip(gr_machine *machine, gr_ns length_ns) { ((board *)machine)->origin_ns -= length_ns; }

gr_ns gr_board_worst_stretch_ns(const gr_machine *machine) { return ((const board *)machine)->worst_stretch_ns; }
