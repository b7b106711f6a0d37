/* The I2C target: opcodes, register runs and data frames. */
#include "ads7142/monitor.h"

#define FAST_MODE_PLUS_HZ 1000000
#define MAX_SPEED_HZ 3400000
#define GENERAL_CALL_RESET 0x06
#define FAST_CONVERSION_NS 1800
#define SLOW_CONVERSION_NS (18 * (gr_ns)95200)

static const gr_i2c_answer ack = {.ack = true};

static bool is_read_opcode(uint8_t opcode) { return opcode == ADS_OP_READ || opcode == ADS_OP_READ_RUN; }

static bool is_write_opcode(uint8_t opcode) {
    return opcode == ADS_OP_WRITE || opcode == ADS_OP_SET_BITS || opcode == ADS_OP_CLEAR_BITS ||
           opcode == ADS_OP_WRITE_RUN;
}

/* In manual mode each two bytes are a new conversion, and SCL is held meanwhile. */
static gr_ns conversion_stretch_ns(const ads_monitor *monitor) {
    const uint8_t *value = monitor->converter.value;
    if (monitor->interface.pending_read || value[ADS_OPMODE_SEL] >= ADS_MODE_AUTONOMOUS) return 0;
    return value[ADS_OSC_SEL] ? SLOW_CONVERSION_NS : FAST_CONVERSION_NS;
}

static gr_i2c_answer on_start(gr_chip *chip, uint8_t address_byte, uint32_t speed_hz) {
    ads_monitor *monitor = ads_monitor_of(chip);
    ads_interface *interface = &monitor->interface;
    if (speed_hz > MAX_SPEED_HZ && interface->written_count == 0)
        gr_chip_report(chip, ADS_RULE_BUS_TOO_FAST, GR_NO_REGISTER, speed_hz);
    interface->general_call = address_byte == GR_I2C_GENERAL_CALL;
    interface->high_speed = speed_hz > FAST_MODE_PLUS_HZ;
    interface->written_count = 0;
    interface->second_byte = false;
    if (interface->reading) interface->pending_read = 0;
    interface->reading = address_byte & 1;
    return (gr_i2c_answer){.ack = true, .stretch_ns = interface->reading ? conversion_stretch_ns(monitor) : 0};
}

static void write_at_pointer(ads_monitor *monitor, uint8_t byte) {
    ads_interface *interface = &monitor->interface;
    const gr_register *row = gr_chip_register(&monitor->chip, interface->pointer);
    if (interface->opcode == ADS_OP_WRITE_RUN) interface->pointer++;
    if (!row) return;
    if (!(row->access & GR_WRITE)) {
        gr_chip_report(&monitor->chip, ADS_RULE_WRONG_DIRECTION, row->code, byte);
        return;
    }

    gr_ads_catch_up(monitor);
    /* A flag is cleared by a 1, so the bits that a mask leaves alone are written as 0. */
    const bool is_flags = row->code == ADS_LOW_FLAGS || row->code == ADS_HIGH_FLAGS;
    const uint8_t present = is_flags ? 0 : monitor->converter.value[row->code];
    if (interface->opcode == ADS_OP_SET_BITS) byte |= present;
    if (interface->opcode == ADS_OP_CLEAR_BITS) byte = present & (uint8_t)~byte;
    gr_ads_write_register(monitor, row, byte);
    gr_ads_settle(monitor);
}

static void take_general_call(ads_monitor *monitor, uint8_t command) {
    /* The other command, 0x04, samples ADDR again, and finds the same resistors. */
    if (command != GENERAL_CALL_RESET) return;
    monitor->interface.pending_read = 0;
    gr_ads_reset(monitor, monitor->options.general_call_resets_settings != 0);
    gr_ads_settle(monitor);
}

static gr_i2c_answer on_write(gr_chip *chip, uint8_t byte) {
    ads_monitor *monitor = ads_monitor_of(chip);
    ads_interface *interface = &monitor->interface;
    const unsigned position = interface->written_count++;
    const bool known = is_read_opcode(interface->opcode) || is_write_opcode(interface->opcode);
    if (interface->general_call) {
        if (position == 0) take_general_call(monitor, byte);
    } else if (position == 0) {
        interface->opcode = byte;
        interface->pending_read = 0;
        if (!is_read_opcode(byte) && !is_write_opcode(byte) && byte != GR_I2C_GENERAL_CALL)
            gr_chip_report(chip, ADS_RULE_UNKNOWN_OPCODE, GR_NO_REGISTER, byte);
    } else if (position == 1 && interface->opcode == GR_I2C_GENERAL_CALL) {
        gr_chip_report(chip, byte == GENERAL_CALL_RESET ? ADS_RULE_MISADDRESSED_RESET : ADS_RULE_UNKNOWN_OPCODE,
                       GR_NO_REGISTER, interface->opcode);
    } else if (position == 1 && known) {
        interface->pointer = byte;
        if (is_read_opcode(interface->opcode)) interface->pending_read = interface->opcode;
        if (!gr_chip_register(chip, byte)) gr_chip_report(chip, ADS_RULE_RESERVED_REGISTER, byte, 0);
    } else if (is_write_opcode(interface->opcode) && (position == 2 || interface->opcode == ADS_OP_WRITE_RUN)) {
        write_at_pointer(monitor, byte);
    } else if (is_write_opcode(interface->opcode) && position == 3) {
        gr_chip_report(chip, ADS_RULE_EXTRA_BYTES, interface->pointer, byte);
    }
    return ack;
}

static uint16_t next_buffer_word(ads_monitor *monitor) {
    ads_converter *converter = &monitor->converter;
    if (converter->running) gr_chip_report(&monitor->chip, ADS_RULE_READ_WHILE_BUSY, GR_NO_REGISTER, 0);
    if (converter->running || converter->read_count >= converter->stored_count) return 0;

    const ads_sample sample = converter->buffer[(converter->oldest + converter->read_count++) % ADS_BUFFER_WORDS];
    const uint8_t format = converter->value[ADS_DOUT_FORMAT];
    const bool with_valid = format == ADS_FORMAT_CHANNEL_AND_VALID;
    return (uint16_t)(sample.code << 4 | (with_valid || format == ADS_FORMAT_CHANNEL ? sample.channel << 1 : 0) |
                      with_valid);
}

static uint16_t next_word(ads_monitor *monitor) {
    ads_converter *converter = &monitor->converter;
    gr_ads_catch_up(monitor);
    const bool buffered = ads_is_self_timed(converter) || converter->value[ADS_OPMODE_SEL] >= ADS_MODE_AUTONOMOUS;
    const uint16_t word = (uint16_t)(buffered ? next_buffer_word(monitor) : gr_ads_converter_step(converter).code << 4);
    gr_ads_settle(monitor);
    return word;
}

static gr_i2c_answer on_read(gr_chip *chip) {
    ads_monitor *monitor = ads_monitor_of(chip);
    ads_interface *interface = &monitor->interface;
    if (interface->pending_read) {
        gr_ads_catch_up(monitor);
        const uint8_t code = interface->pending_read == ADS_OP_READ_RUN ? interface->pointer++ : interface->pointer;
        return (gr_i2c_answer){.byte = gr_ads_register_value(monitor, &monitor->converter, code)};
    }
    interface->second_byte = !interface->second_byte;
    if (!interface->second_byte)
        return (gr_i2c_answer){.byte = interface->low_byte, .stretch_ns = conversion_stretch_ns(monitor)};
    const uint16_t word = next_word(monitor);
    interface->low_byte = (uint8_t)word;
    return (gr_i2c_answer){.byte = (uint8_t)(word >> 8)};
}

/* A register read that has been asked for survives a STOP. */
static void on_stop(gr_chip *chip) {
    ads_interface *interface = &ads_monitor_of(chip)->interface;
    *interface = (ads_interface){.pointer = interface->pointer,
                                 .pending_read = interface->reading ? 0 : interface->pending_read};
}

const gr_i2c_target gr_ads_target = {on_start, on_write, on_read, on_stop, .hears_general_call = true};

static gr_i2c_request read_request(const gr_chip *chip, uint8_t code) {
    (void)chip;
    return (gr_i2c_request){{ADS_OP_READ, code}, .written_count = 2, .reply_count = 1};
}

static gr_i2c_request write_request(const gr_chip *chip, uint8_t code, uint32_t raw) {
    (void)chip;
    return (gr_i2c_request){{ADS_OP_WRITE, code, (uint8_t)raw}, .written_count = 3};
}

static gr_i2c_meaning decode(const gr_i2c_frame *frame) {
    if (frame->written_count >= 2 && is_read_opcode(frame->written[0]))
        return (gr_i2c_meaning){.register_code = frame->written[1]};
    if (frame->written_count >= 2 && is_write_opcode(frame->written[0]))
        return (gr_i2c_meaning){frame->written[1], .is_write = true, .value_offset = 2};
    return (gr_i2c_meaning){GR_NO_REGISTER, .is_write = frame->reply_count == 0};
}

const gr_i2c_framing gr_ads_framing = {.read = read_request, .write = write_request, .decode = decode};
