/* The I2C target: a command pointer that advances with each byte. */
#include "bq35100/gauge.h"

#define MAX_SPEED_HZ 400000
#define STALE_READING_NS (5 * GR_S)

static const gr_i2c_answer ack = {.ack = true};
static const gr_i2c_answer nack = {.ack = false};

static bool is_mac(uint8_t code) { return code >= BQ_MAC && code <= BQ_MAC_LENGTH; }

/* False once the gauge has dropped this transfer, by a reset or its time-out. */
static bool is_still_addressed(bq_gauge *gauge) {
    bq_interface *interface = &gauge->ram.interface;
    const gr_ns now_ns = bq_now_ns(gauge);
    if (now_ns > interface->last_byte_ns && now_ns - interface->last_byte_ns > gauge->chip.bus_timeout_ns)
        interface->addressed = false;
    interface->last_byte_ns = now_ns;
    return interface->addressed;
}

static gr_i2c_answer on_start(gr_chip *chip, uint8_t address_byte, uint32_t speed_hz) {
    bq_gauge *gauge = bq_gauge_of(chip);
    bq_interface *interface = &gauge->ram.interface;
    const gr_ns now_ns = bq_now_ns(gauge);
    const gr_timer *writing = &gauge->timers[BQ_FLASH_TIMER];
    gr_ns ready_ns = gauge->powered_ns + (gr_ns)gauge->options.boot_time;
    if (!gauge->powered || (now_ns < ready_ns && gauge->options.during_boot == BQ_BOOT_NACK)) return nack;
    if (speed_hz > MAX_SPEED_HZ && !interface->addressed) bq_report(gauge, BQ_RULE_BUS_TOO_FAST, speed_hz);

    if (writing->armed && writing->due_ns > ready_ns) ready_ns = writing->due_ns;
    if (ready_ns < now_ns + (gr_ns)gauge->options.stretch) ready_ns = now_ns + (gr_ns)gauge->options.stretch;
    interface->addressed = true;
    interface->has_command = address_byte & 1;
    interface->first_read = true;
    interface->latched_row = NULL;
    interface->last_byte_ns = ready_ns;
    return (gr_i2c_answer){.ack = true, .stretch_ns = ready_ns - now_ns};
}

static uint8_t take_pointer(bq_interface *interface) {
    const uint8_t code = interface->pointer;
    interface->pointer = (uint8_t)((code + 1) % BQ_CODE_COUNT);
    return code;
}

static bool write_at(bq_gauge *gauge, uint8_t code, uint8_t byte) {
    bq_interface *interface = &gauge->ram.interface;
    const bool host_temperature = bq_config(gauge, BQ_WRTEMP);
    const uint16_t word = (uint16_t)(interface->low_byte | byte << 8);
    if (is_mac(code)) {
        gr_bq_mac_write(gauge, code, byte);
    } else if (code == BQ_CONTROL || (code == BQ_TEMPERATURE && host_temperature)) {
        interface->low_byte = byte;
    } else if (code == BQ_CONTROL + 1) {
        if (!gr_bq_take_key(gauge, word)) gr_bq_subcommand(gauge, word, false);
    } else if (code == BQ_TEMPERATURE + 1 && host_temperature) {
        gr_bq_input_changed(gauge);
        gauge->ram.readings.temperature = gauge->ram.readings.host_temperature = word;
    } else {
        gr_chip_report(&gauge->chip, BQ_RULE_READ_ONLY, gauge->row_at[code] ? gauge->row_at[code]->code : code, byte);
        return false;
    }
    return true;
}

static gr_i2c_answer on_write(gr_chip *chip, uint8_t byte) {
    bq_gauge *gauge = bq_gauge_of(chip);
    bq_interface *interface = &gauge->ram.interface;
    if (!is_still_addressed(gauge)) return nack;
    if (interface->has_command) return write_at(gauge, take_pointer(interface), byte) ? ack : nack;

    if (byte >= BQ_CODE_COUNT) {
        bq_report(gauge, BQ_RULE_BAD_COMMAND, byte);
        interface->addressed = false;
        return nack;
    }
    interface->pointer = byte;
    interface->has_command = true;
    return ack;
}

static bool is_not_ready(const bq_gauge *gauge, const gr_register *row) {
    if (row->code == BQ_MAC_DATA) return gauge->timers[BQ_AUTH_TIMER].armed;
    if (!(row->flags & BQ_RESULT)) return false;
    if (!bq_status(gauge, BQ_INITCOMP)) return true;
    if (bq_mode(gauge) != BQ_MODE_EOS) return false;
    if (row->code == BQ_SCALED_R || row->code == BQ_MEASURED_Z) return !bq_status(gauge, BQ_G_DONE);
    return row->code == BQ_STATE_OF_HEALTH && gauge->ram.stopping;
}

static bool is_of_another_mode(const bq_gauge *gauge, int32_t code) {
    if (code == BQ_ACCUMULATED_CAPACITY) return bq_mode(gauge) != BQ_MODE_ACC;
    if (code == BQ_SCALED_R || code == BQ_MEASURED_Z) return bq_mode(gauge) != BQ_MODE_EOS;
    return code == BQ_STATE_OF_HEALTH && bq_mode(gauge) == BQ_MODE_ACC;
}

/* Only for the command that a read starts at: a block read passes over others without wanting them. */
static void check_read(bq_gauge *gauge, const gr_register *row) {
    const gr_ns age_ns = bq_now_ns(gauge) - gauge->ram.readings.taken_ns;
    const bool sampled = row->code == BQ_VOLTAGE || row->code == BQ_CURRENT;
    if (is_not_ready(gauge, row)) gr_chip_report(&gauge->chip, BQ_RULE_RESULT_NOT_READY, row->code, 0);
    else if (is_of_another_mode(gauge, row->code)) gr_chip_report(&gauge->chip, BQ_RULE_WRONG_MODE, row->code, 0);
    else if (sampled && !gauge->timers[BQ_SAMPLE_TIMER].armed && age_ns > STALE_READING_NS)
        gr_chip_report(&gauge->chip, BQ_RULE_NOT_GAUGING, row->code, (int64_t)(age_ns / GR_S));
}

static uint8_t read_at(bq_gauge *gauge, uint8_t code) {
    bq_interface *interface = &gauge->ram.interface;
    const gr_register *row = gauge->row_at[code];
    if (is_mac(code)) return gauge->ram.mac.bytes[code - BQ_MAC];
    if (!row) return 0;
    if (row != interface->latched_row)
        interface->latched_value = gr_chip_reply(&gauge->chip, row, gr_bq_command_value(&gauge->chip, row));
    interface->latched_row = row;
    return (uint8_t)(interface->latched_value >> 8 * (code - row->code));
}

static gr_i2c_answer on_read(gr_chip *chip) {
    bq_gauge *gauge = bq_gauge_of(chip);
    bq_interface *interface = &gauge->ram.interface;
    if (!is_still_addressed(gauge)) return (gr_i2c_answer){.byte = 0xFF};

    const uint8_t code = take_pointer(interface);
    if (interface->first_read) {
        interface->first_read = false;
        interface->read_from = code;
        if (gauge->row_at[code]) check_read(gauge, gauge->row_at[code]);
    }
    if (code == BQ_MAC_DATA && interface->read_from == BQ_MAC) check_read(gauge, gauge->row_at[code]);
    const uint8_t byte = read_at(gauge, code);
    if (code == BQ_BATTERY_STATUS) gr_bq_release_alert(gauge);
    if (code == BQ_MAC_LENGTH && interface->read_from <= BQ_MAC_DATA && gauge->options.auto_increment != 0)
        gr_bq_mac_next_block(gauge);
    return (gr_i2c_answer){.byte = byte};
}

static void on_stop(gr_chip *chip) { bq_gauge_of(chip)->ram.interface.addressed = false; }

const gr_i2c_target gr_bq_target = {.start = on_start, .write = on_write, .read = on_read, .stop = on_stop};
