/* The I2C target: bytes in, register accesses out. */
#include "lc709205f/gauge.h"

#define MAX_SPEED_HZ 400000
#define AWAKE_NS (500 * GR_MS) /* LC709203F */

enum { COMMAND, LOW, HIGH, CRC, FRAME_SIZE };

static const gr_i2c_answer ack = {.ack = true};
static const gr_i2c_answer nack = {.ack = false};

static const gr_register *selected_row(const lc_gauge *gauge) {
    const uint8_t code = gauge->ram.interface.bytes[COMMAND];
    return code < LC_CODE_COUNT ? gauge->row[code] : NULL;
}

static void report(lc_gauge *gauge, unsigned rule, int64_t value) {
    gr_chip_report(&gauge->chip, rule, gauge->ram.interface.bytes[COMMAND], value);
}

static gr_i2c_answer refuse(lc_gauge *gauge, double policy) {
    if (policy == LC_REFUSE_SILENTLY) return ack;
    gauge->ram.interface.phase = LC_IGNORING;
    return nack;
}

static gr_i2c_answer ack_and_stretch(const lc_gauge *gauge) {
    return (gr_i2c_answer){.ack = true, .stretch_ns = (gr_ns)gauge->options.stretch};
}

/* Table 5, note 1: the timer restarts at each ninth clock. */
static void apply_bus_timeout(lc_gauge *gauge) {
    lc_interface *interface = &gauge->ram.interface;
    const gr_ns stalled_ns = lc_now_ns(gauge) - interface->last_byte_ns;
    interface->last_byte_ns = lc_now_ns(gauge);
    if (interface->phase == LC_IDLE || stalled_ns <= gauge->chip.bus_timeout_ns) return;
    interface->phase = LC_IDLE;
    report(gauge, LC_RULE_BUS_TIMEOUT, (int64_t)(stalled_ns / GR_MS));
}

/* A sleeping LC709203F has its interface off. The transfer that wakes it is lost. */
static bool is_listening(lc_gauge *gauge) {
    if (gauge->power != LC_READY) return false;
    if (!lc_is(gauge, LC_203F) || !lc_is_asleep(gauge)) return true;

    lc_interface *interface = &gauge->ram.interface;
    const gr_ns now_ns = lc_now_ns(gauge);
    if (now_ns < interface->awake_until_ns) return now_ns >= interface->awake_from_ns;
    interface->awake_from_ns = now_ns + (gr_ns)gauge->options.wake_time;
    interface->awake_until_ns = now_ns + AWAKE_NS;
    return false;
}

static void end_frame(lc_gauge *gauge) {
    lc_interface *interface = &gauge->ram.interface;
    if (interface->phase == LC_RECEIVING && interface->count > LOW && interface->count < FRAME_SIZE) {
        report(gauge, LC_RULE_WRITE_CRC_MISSING, 0);
    }
    if (interface->phase == LC_REPLYING && interface->count < FRAME_SIZE) report(gauge, LC_RULE_CRC_NOT_READ, 0);
    interface->phase = LC_IDLE;
}

static gr_i2c_answer start_reply(lc_gauge *gauge) {
    lc_interface *interface = &gauge->ram.interface;
    const gr_register *row = selected_row(gauge);
    uint16_t value = 0xFFFF;
    if (row && (row->access & GR_READ)) {
        gr_lc_flow_check_read(gauge, row);
        value = (uint16_t)gr_chip_reply(&gauge->chip, row, gauge->ram.value[row->code]);
    } else if (row) {
        report(gauge, LC_RULE_WRONG_DIRECTION, 0);
        if (!refuse(gauge, gauge->options.on_bad_register).ack) return nack;
    }
    interface->bytes[LOW] = (uint8_t)value;
    interface->bytes[HIGH] = (uint8_t)(value >> 8);
    interface->bytes[CRC] = gr_lc_read_crc(interface->bytes[COMMAND], interface->bytes[LOW], interface->bytes[HIGH]);
    interface->phase = LC_REPLYING;
    return ack_and_stretch(gauge);
}

static bool has_only_command(const lc_interface *interface) {
    return interface->phase == LC_RECEIVING && interface->count == LOW;
}

static gr_i2c_answer on_start(gr_chip *chip, uint8_t address_byte, uint32_t speed_hz) {
    lc_gauge *gauge = lc_gauge_of(chip);
    lc_interface *interface = &gauge->ram.interface;
    if (!is_listening(gauge)) return nack;
    apply_bus_timeout(gauge);
    if (speed_hz > MAX_SPEED_HZ && interface->phase == LC_IDLE)
        gr_chip_report(chip, LC_RULE_BUS_TOO_FAST, GR_NO_REGISTER, speed_hz);

    const bool reading = address_byte & 1;
    if (reading && has_only_command(interface)) return start_reply(gauge);

    end_frame(gauge);
    if (reading && interface->command_then_stop) report(gauge, LC_RULE_STOP_BEFORE_READ, 0);
    else if (reading) gr_chip_report(chip, LC_RULE_READ_WITHOUT_COMMAND, GR_NO_REGISTER, 0);
    interface->phase = reading ? LC_IGNORING : LC_RECEIVING;
    interface->count = 0;
    return ack;
}

static void store(lc_gauge *gauge, const gr_register *row, uint16_t value) {
    if (!gr_register_accepts(&gr_lc_registers, row, value)) {
        const int64_t number = gr_register_number(&gr_lc_registers, row, value);
        report(gauge, LC_RULE_VALUE_OUT_OF_RANGE, number);
        if (gauge->options.on_out_of_range == LC_RANGE_IGNORE || row->access == GR_WRITE) return;
        if (gauge->options.on_out_of_range == LC_RANGE_CLAMP)
            value = (uint16_t)(number < row->min ? row->min : row->max);
    }
    gr_lc_stop_coasting(&gauge->chip);
    gr_lc_flow_check_write(gauge, (uint8_t)row->code, value);
    const uint16_t previous = gauge->ram.value[row->code];
    gauge->ram.value[row->code] = value;
    if (row->on_write) row->on_write(&gauge->chip, previous);
}

static gr_i2c_answer finish_write(lc_gauge *gauge) {
    const uint8_t *bytes = gauge->ram.interface.bytes;
    const uint8_t right_crc = gr_lc_write_crc(bytes[COMMAND], bytes[LOW], bytes[HIGH]);
    if (bytes[CRC] != right_crc) {
        report(gauge, LC_RULE_WRITE_CRC_WRONG, right_crc);
        return refuse(gauge, gauge->options.on_bad_crc);
    }
    const gr_register *row = selected_row(gauge);
    if (row && (row->access & GR_WRITE)) store(gauge, row, (uint16_t)(bytes[LOW] | bytes[HIGH] << 8));
    return ack_and_stretch(gauge);
}

static gr_i2c_answer on_write(gr_chip *chip, uint8_t byte) {
    lc_gauge *gauge = lc_gauge_of(chip);
    lc_interface *interface = &gauge->ram.interface;
    apply_bus_timeout(gauge);
    if (interface->phase != LC_RECEIVING) return nack;

    const size_t position = interface->count++;
    if (position == FRAME_SIZE) report(gauge, LC_RULE_WRITE_TOO_LONG, 0);
    if (position >= FRAME_SIZE) return ack;
    interface->bytes[position] = byte;
    if (position == CRC) return finish_write(gauge);

    const gr_register *row = selected_row(gauge);
    if (position == COMMAND && !row) report(gauge, LC_RULE_PROHIBITED_REGISTER, 0);
    else if (position == LOW && row && !(row->access & GR_WRITE)) report(gauge, LC_RULE_WRONG_DIRECTION, 0);
    else return ack;
    return refuse(gauge, gauge->options.on_bad_register);
}

static gr_i2c_answer on_read(gr_chip *chip) {
    lc_gauge *gauge = lc_gauge_of(chip);
    lc_interface *interface = &gauge->ram.interface;
    apply_bus_timeout(gauge);
    const bool has_byte = interface->phase == LC_REPLYING && interface->count < FRAME_SIZE;
    return (gr_i2c_answer){.byte = has_byte ? interface->bytes[interface->count++] : 0xFF};
}

static void on_stop(gr_chip *chip) {
    lc_gauge *gauge = lc_gauge_of(chip);
    lc_interface *interface = &gauge->ram.interface;
    if (interface->phase == LC_IDLE) return;
    apply_bus_timeout(gauge);
    interface->command_then_stop = has_only_command(interface);
    interface->awake_until_ns = lc_now_ns(gauge) + AWAKE_NS;
    end_frame(gauge);
}

const gr_i2c_target gr_lc_target = {.start = on_start, .write = on_write, .read = on_read, .stop = on_stop};
