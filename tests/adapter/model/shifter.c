#include "model/shifter.h"

#include "model/channel.h"

enum {
    SENDS_ON_FALL = 0x01,
    COUNTS_BITS = 0x02,
    RECEIVES_ON_FALL = 0x04,
    LOW_BIT_FIRST = 0x08,
    SENDS = 0x10,
    RECEIVES = 0x20,
    FIRST_OTHER_OPCODE = 0x40,
};

size_t shifter_argument_count(uint8_t opcode) {
    if (opcode >= FIRST_OTHER_OPCODE || !(opcode & (SENDS | RECEIVES))) return 0;
    return opcode & COUNTS_BITS ? 1 : 2;
}

static bool on_first_edge(const shifter_state *shifter, unsigned falling_flag) {
    return ((shifter->opcode & falling_flag) != 0) == shifter->idles_high;
}

static void drive(channel *port, uint8_t pin, bool high) {
    port->adbus.value = high ? port->adbus.value | pin : port->adbus.value & (uint8_t)~pin;
    pins_apply_adbus(port);
}

static void send_bit(channel *port) {
    const shifter_state *shifter = &port->engine.shifter;
    const unsigned place = shifter->done_count % 8;
    if (shifter->opcode & SENDS)
        drive(port, PIN_DATA_OUT, shifter->sending >> (shifter->opcode & LOW_BIT_FIRST ? place : 7 - place) & 1);
}

static void receive_bit(channel *port) {
    shifter_state *shifter = &port->engine.shifter;
    const bool high = port->engine.loopback ? port->adbus.value & PIN_DATA_OUT : port->adbus.levels & PIN_DATA_IN;
    shifter->received =
        (uint8_t)(shifter->opcode & LOW_BIT_FIRST ? shifter->received >> 1 | high << 7 : shifter->received << 1 | high);
}

static void make_edge(channel *port, bool high, engine_step *next) {
    drive(port, PIN_CLOCK, high);
    if (port->engine.adaptive) engine_await_pin(port, PIN_RETURNED_CLOCK, high, GR_NEVER, next);
    else engine_after(port, 0, next);
}

static void begin_bit(channel *port);

static void end_bit(channel *port) {
    shifter_state *shifter = &port->engine.shifter;
    const bool is_last = ++shifter->done_count == shifter->bit_count;
    if ((shifter->opcode & RECEIVES) && (is_last || shifter->done_count % 8 == 0))
        engine_reply(port, shifter->received);
    engine_after(port, port->engine.three_phase ? engine_half_periods_ns(port, 1) : 0,
                 is_last ? engine_fetch : begin_bit);
}

static void second_edge(channel *port) {
    if (!on_first_edge(&port->engine.shifter, RECEIVES_ON_FALL)) receive_bit(port);
    make_edge(port, port->engine.shifter.idles_high, end_bit);
}

static void hold_clock(channel *port) { engine_after(port, engine_half_periods_ns(port, 1), second_edge); }

static bool sends_late(const channel *port) {
    return !port->engine.three_phase && on_first_edge(&port->engine.shifter, SENDS_ON_FALL);
}

/* The sample does not wait for a stretched clock, which is the misreading that pyftdi's users report. */
static void first_edge(channel *port) {
    if (on_first_edge(&port->engine.shifter, RECEIVES_ON_FALL)) receive_bit(port);
    make_edge(port, !port->engine.shifter.idles_high, hold_clock);
    if (sends_late(port)) send_bit(port);
}

static void begin_bit(channel *port) {
    shifter_state *shifter = &port->engine.shifter;
    if (shifter->done_count % 8 == 0) {
        const bool sends = shifter->opcode & SENDS, receives = shifter->opcode & RECEIVES;
        if ((sends && port->commands.count == 0) || (receives && fifo_room(&port->replies) == 0)) {
            engine_await_fifos(port, begin_bit);
            return;
        }
        if (sends) shifter->sending = fifo_take(&port->commands);
        bulk_notice_room(port);
    }
    if (!sends_late(port)) send_bit(port);
    engine_after(port, engine_half_periods_ns(port, 1), first_edge);
}

void shifter_start(channel *port, uint8_t opcode, unsigned bit_count) {
    port->engine.shifter =
        (shifter_state){.opcode = opcode, .bit_count = bit_count, .idles_high = port->adbus.value & PIN_CLOCK};
    begin_bit(port);
}
