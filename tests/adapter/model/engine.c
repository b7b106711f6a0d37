#include "model/engine.h"

#include "model/channel.h"
#include "model/faults.h"
#include "model/model.h"

enum {
    SET_ADBUS = 0x80,
    READ_ADBUS = 0x81,
    SET_ACBUS = 0x82,
    READ_ACBUS = 0x83,
    LOOPBACK_ON = 0x84,
    LOOPBACK_OFF = 0x85,
    SET_DIVISOR = 0x86,
    SEND_NOW = 0x87,
    WAIT_HIGH = 0x88,
    WAIT_LOW = 0x89,
    DIVIDE_BY_5_OFF = 0x8A,
    DIVIDE_BY_5_ON = 0x8B,
    THREE_PHASE_ON = 0x8C,
    THREE_PHASE_OFF = 0x8D,
    CLOCK_BITS = 0x8E,
    CLOCK_BYTES = 0x8F,
    ADAPTIVE_ON = 0x96,
    ADAPTIVE_OFF = 0x97,
    CLOCK_UNTIL_HIGH = 0x9C,
    CLOCK_UNTIL_LOW = 0x9D,
    SET_OPEN_DRAIN = 0x9E,
    BAD_OPCODE_REPLY = 0xFA,
};

static bool has_open_drain(void) { return settings.far != FAR_LOOP; }

static size_t argument_count(uint8_t opcode) {
    switch (opcode) {
    case SET_ADBUS:
    case SET_ACBUS:
    case SET_DIVISOR:
    case CLOCK_BYTES:
    case CLOCK_UNTIL_HIGH:
    case CLOCK_UNTIL_LOW: return 2;
    case SET_OPEN_DRAIN: return has_open_drain() ? 2 : 0;
    case CLOCK_BITS: return 1;
    default: return shifter_argument_count(opcode);
    }
}

void engine_after(channel *port, gr_ns delay_ns, engine_step *next) {
    port->engine.next = next;
    gr_timer_start(&port->engine.timer, delay_ns);
}

static bool is_at(const channel *port, uint8_t pin, bool high) { return ((port->adbus.levels & pin) != 0) == high; }

void engine_await_pin(channel *port, uint8_t pin, bool high, gr_ns limit_ns, engine_step *next) {
    const bool is_there = is_at(port, pin, high);
    port->engine.awaited_pin = is_there ? 0 : pin;
    port->engine.awaited_high = high;
    engine_after(port, is_there ? 0 : limit_ns, next);
}

void engine_notice_pins(channel *port) {
    engine_state *engine = &port->engine;
    if (engine->awaited_pin && is_at(port, engine->awaited_pin, engine->awaited_high))
        gr_timer_start(&engine->timer, 0);
}

void engine_await_fifos(channel *port, engine_step *retry) {
    port->engine.next = retry;
    port->engine.awaits_fifo = true;
}

void engine_notice_fifos(channel *port) {
    if (port->engine.awaits_fifo) gr_timer_start(&port->engine.timer, 0);
}

void engine_reply(channel *port, uint8_t byte) {
    if (faults.muted) return;
    fifo_put(&port->replies, byte);
    bulk_notice_replies(port);
}

/* Half a period is one tick of 60 MHz, or of 12 MHz, for each step of the divisor. */
gr_ns engine_half_periods_ns(const channel *port, uint64_t count) {
    return count * (port->engine.divisor + 1U) * (port->engine.divides_by_5 ? 250 : 50) / 3;
}

static gr_ns clocks_ns(const channel *port, uint64_t count) {
    return engine_half_periods_ns(port, count * (port->engine.three_phase ? 3 : 2));
}

static unsigned word_argument(const engine_state *engine) {
    return engine->arguments[0] | (unsigned)engine->arguments[1] << 8;
}

/* Edges that nothing can see are not made one by one. */
static void clock_without_data(channel *port, unsigned count) {
    if (port->engine.adaptive || settings.wiring == WIRING_PYFTDI) shifter_start(port, 0, count);
    else engine_after(port, clocks_ns(port, count), engine_fetch);
}

static void execute(channel *port);

static void answer(channel *port, const uint8_t *bytes, size_t count) {
    if (fifo_room(&port->replies) < count) {
        engine_await_fifos(port, execute);
        return;
    }
    for (size_t i = 0; i < count; i++) engine_reply(port, bytes[i]);
    engine_fetch(port);
}

static void set_bank(pin_bank *bank, const uint8_t *arguments) {
    bank->value = arguments[0];
    bank->outputs = arguments[1];
}

/* False if the opcode is not one of those that only change a setting or a pin. */
static bool execute_simple(channel *port) {
    engine_state *engine = &port->engine;
    switch (engine->opcode) {
    case SET_ADBUS:
        set_bank(&port->adbus, engine->arguments);
        pins_apply_adbus(port);
        return true;
    case SET_ACBUS:
        set_bank(&port->acbus, engine->arguments);
        pins_apply_acbus(port);
        return true;
    case SET_OPEN_DRAIN:
        if (!has_open_drain()) return false;
        port->adbus.open_drain = engine->arguments[0];
        port->acbus.open_drain = engine->arguments[1];
        pins_apply_adbus(port);
        return true;
    case SEND_NOW: bulk_send_now(port); return true;
    case SET_DIVISOR: engine->divisor = (uint16_t)word_argument(engine); return true;
    case LOOPBACK_ON:
    case LOOPBACK_OFF: engine->loopback = engine->opcode == LOOPBACK_ON; return true;
    case DIVIDE_BY_5_ON:
    case DIVIDE_BY_5_OFF: engine->divides_by_5 = engine->opcode == DIVIDE_BY_5_ON; return true;
    case THREE_PHASE_ON:
    case THREE_PHASE_OFF: engine->three_phase = engine->opcode == THREE_PHASE_ON; return true;
    case ADAPTIVE_ON:
    case ADAPTIVE_OFF: engine->adaptive = engine->opcode == ADAPTIVE_ON; return true;
    default: return false;
    }
}

static void execute(channel *port) {
    const engine_state *engine = &port->engine;
    const uint8_t opcode = engine->opcode;
    const unsigned bit_count = (engine->arguments[0] & 7U) + 1, bits_in_bytes = 8 * (word_argument(engine) + 1);
    switch (opcode) {
    case READ_ADBUS: answer(port, &port->adbus.levels, 1); break;
    case READ_ACBUS: answer(port, &port->acbus.levels, 1); break;
    case WAIT_HIGH:
    case WAIT_LOW: engine_await_pin(port, PIN_WAIT, opcode == WAIT_HIGH, GR_NEVER, engine_fetch); break;
    case CLOCK_UNTIL_HIGH:
    case CLOCK_UNTIL_LOW:
        engine_await_pin(port, PIN_WAIT, opcode == CLOCK_UNTIL_HIGH, clocks_ns(port, bits_in_bytes), engine_fetch);
        break;
    case CLOCK_BITS: clock_without_data(port, bit_count); break;
    case CLOCK_BYTES: clock_without_data(port, bits_in_bytes); break;
    default:
        if (execute_simple(port)) engine_fetch(port);
        else if (shifter_argument_count(opcode) == 1) shifter_start(port, opcode, bit_count);
        else if (shifter_argument_count(opcode) == 2) shifter_start(port, opcode, bits_in_bytes);
        else answer(port, (uint8_t[]){BAD_OPCODE_REPLY, opcode}, 2);
    }
}

void engine_fetch(channel *port) {
    engine_state *engine = &port->engine;
    const size_t count = argument_count(fifo_peek(&port->commands));
    if (port->commands.count <= count) {
        engine_await_fifos(port, engine_fetch);
        return;
    }
    engine->opcode = fifo_take(&port->commands);
    for (size_t i = 0; i < count; i++) engine->arguments[i] = fifo_take(&port->commands);
    bulk_notice_room(port);
    engine_after(port, settings.opcode_ns, execute);
}

static void on_timer(void *context) {
    channel *port = context;
    port->engine.awaited_pin = 0;
    port->engine.awaits_fifo = false;
    port->engine.next(port);
}

void engine_init(channel *port) {
    port->engine = (engine_state){.divides_by_5 = true};
    model_timer_init(&port->engine.timer, on_timer, port);
}

void engine_set_mode(channel *port, unsigned mode) {
    if (mode == port->mode) return;
    port->mode = mode;
    gr_timer_stop(&port->engine.timer);
    engine_init(port);
    pins_reset(port);
    bulk_notice_room(port);
    if (mode == MODE_MPSSE) engine_fetch(port);
}
