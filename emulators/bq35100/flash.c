/* Data flash: the values in force, and the timed writes that make them last. */
#include "bq35100/gauge.h"

#define LOWEST_SUPPLY_MV 2700

/* Production writes many settings at once; that is not a rate. */
#define BURST_WRITES 100

static const gr_flash_field *field_at(const bq_gauge *gauge, unsigned address) {
    return &gr_bq_flash.fields[gauge->field_at[address - BQ_DF_FIRST]];
}

double gr_bq_get(const bq_gauge *gauge, unsigned address) {
    const gr_flash_field *field = field_at(gauge, address);
    return gr_flash_decode(field->kind, &gauge->ram.working[address - BQ_DF_FIRST], field->size_bytes);
}

void gr_bq_set(bq_gauge *gauge, unsigned address, double value) {
    const gr_flash_field *field = field_at(gauge, address);
    gr_flash_encode(field->kind, &gauge->ram.working[address - BQ_DF_FIRST], field->size_bytes, value);
}

void gr_bq_set_default(bq_gauge *gauge, unsigned address) {
    gr_bq_set(gauge, address, field_at(gauge, address)->initial);
}

void gr_bq_flash_init(bq_gauge *gauge) {
    static const char name[] = "\7bq35100";
    for (size_t i = 0; i < gr_bq_flash.field_count; i++) {
        const gr_flash_field *field = &gr_bq_flash.fields[i];
        uint8_t *bytes = &gauge->flash[field->address - BQ_DF_FIRST];
        gauge->field_at[field->address - BQ_DF_FIRST] = (uint8_t)i;
        gr_flash_encode(field->kind, bytes, field->size_bytes, field->initial);
        for (size_t j = 0; field->kind == GR_FLASH_TEXT && j < field->size_bytes; j++) bytes[j] = (uint8_t)name[j];
    }
}

gr_flash gr_bq_flash_open(gr_chip *chip) {
    return (gr_flash){bq_gauge_of(chip)->flash, &bq_gauge_of(chip)->flash_write_count};
}

static void settings_changed(bq_gauge *gauge) {
    gr_bq_input_changed(gauge);
    gr_bq_update_alerts(gauge);
}

void gr_bq_flash_changed(gr_chip *chip, size_t offset, size_t count) {
    bq_gauge *gauge = bq_gauge_of(chip);
    if (!gauge->powered) return;
    gr_bq_input_changed(gauge);
    for (size_t i = offset; i < offset + count; i++) gauge->ram.working[i] = gauge->flash[i];
    settings_changed(gauge);
}

static void stage(bq_volatile *ram, size_t offset, uint8_t byte) {
    ram->staged[offset] = byte;
    ram->is_staged[offset] = true;
    ram->has_staged = true;
}

static bool has_flash_voltage(const bq_gauge *gauge) {
    const double supply_mv = gr_option_or(gauge->options.supply_mv, gr_cell_voltage_mv(gauge->chip.wiring.cell));
    return supply_mv >= LOWEST_SUPPLY_MV &&
           (bq_status(gauge, BQ_CAL_MODE) ||
            gauge->ram.readings.voltage_mv >= gr_bq_get(gauge, BQ_DF_FLASH_OK_VOLTAGE));
}

void gr_bq_refuse_write(bq_gauge *gauge, unsigned rule, double value) {
    bq_report(gauge, rule, value);
    if (gauge->options.on_refused_write == BQ_REFUSE_WITH_FLASHF) bq_set_status(gauge, BQ_FLASHF, true);
}

void gr_bq_save(bq_gauge *gauge, unsigned first, unsigned end) {
    for (size_t i = first - BQ_DF_FIRST; i < end - BQ_DF_FIRST; i++) {
        if (!gauge->ram.awaits_reset[i] && gauge->ram.working[i] != gauge->flash[i])
            stage(&gauge->ram, i, gauge->ram.working[i]);
    }
}

void gr_bq_save_value(bq_gauge *gauge, unsigned address) {
    gr_bq_save(gauge, address, address + field_at(gauge, address)->size_bytes);
}

void gr_bq_save_bits(bq_gauge *gauge, unsigned address, uint8_t bits) {
    const size_t offset = address - BQ_DF_FIRST;
    gauge->ram.working[offset] |= bits;
    if (bits & ~gauge->flash[offset]) stage(&gauge->ram, offset, gauge->flash[offset] | bits);
    gr_bq_commit(gauge);
}

static void unstage(bq_volatile *ram) {
    for (size_t i = 0; i < BQ_DF_SIZE; i++) ram->is_staged[i] = false;
    ram->has_staged = false;
}

/* A leaky bucket: it drains at the rate that uses up the endurance in just the design life. */
static void check_wear(bq_gauge *gauge) {
    const gr_ns now_ns = bq_now_ns(gauge);
    gauge->excess_writes -= BQ_FLASH_ENDURANCE * (double)(now_ns - gauge->last_write_ns) / gauge->options.design_life;
    gauge->last_write_ns = now_ns;
    if (gauge->excess_writes <= 0) {
        gauge->excess_writes = 0;
        gauge->recent_writes = 0;
        gauge->recent_since_ns = now_ns;
    }
    if (++gauge->excess_writes > BURST_WRITES && now_ns > gauge->recent_since_ns) {
        bq_report(gauge, BQ_RULE_FLASH_WEAR,
                  gauge->recent_writes * (double)GR_DAY / (double)(now_ns - gauge->recent_since_ns));
        gauge->excess_writes = 0;
    }
    gauge->recent_writes++;
}

void gr_bq_commit(bq_gauge *gauge) {
    if (!gauge->ram.has_staged || gauge->timers[BQ_FLASH_TIMER].armed) return;
    if (!has_flash_voltage(gauge)) {
        gr_bq_refuse_write(gauge, BQ_RULE_SAVE_REFUSED, gauge->ram.readings.voltage_mv);
        unstage(&gauge->ram);
        return;
    }
    gauge->flash_write_count++;
    check_wear(gauge);
    bq_start_timer(gauge, BQ_FLASH_TIMER, gauge->options.flash_write_time);
}

void gr_bq_host_write(bq_gauge *gauge, unsigned address, const uint8_t *data, size_t count) {
    const bq_security mode = gauge->ram.security.mode;
    const bool touches_keys = address < BQ_DF_KEYS_END && address + count > BQ_DF_AUTHEN_KEY;
    if (mode == BQ_SEALED || (mode == BQ_UNSEALED && touches_keys)) {
        gr_bq_refuse_write(gauge, BQ_RULE_WRITE_WHILE_SEALED, address);
    } else if (!has_flash_voltage(gauge)) {
        gr_bq_refuse_write(gauge, BQ_RULE_FLASH_VOLTAGE_LOW, gauge->ram.readings.voltage_mv);
    } else {
        gr_bq_check_ranges(gauge, address, data, count);
        for (size_t i = 0; i < count; i++) stage(&gauge->ram, address - BQ_DF_FIRST + i, data[i]);
        gr_bq_commit(gauge);
    }
}

/* Power fails half-way: the first half of the bytes is new, and the rest is left erased. */
static void tear(bq_gauge *gauge) {
    const bq_volatile *ram = &gauge->ram;
    size_t count = 0;
    for (size_t i = 0; i < BQ_DF_SIZE; i++) count += ram->is_staged[i];
    for (size_t i = 0, done = 0; i < BQ_DF_SIZE; i++) {
        if (ram->is_staged[i]) gauge->flash[i] = done++ < count / 2 ? ram->staged[i] : 0xFF;
    }
}

static void program(bq_gauge *gauge) {
    bq_volatile *ram = &gauge->ram;
    gr_bq_input_changed(gauge);
    for (size_t i = 0; i < BQ_DF_SIZE; i++) {
        if (!ram->is_staged[i]) continue;
        gauge->flash[i] = ram->staged[i];
        if (gauge->options.settings_apply == BQ_APPLY_AT_ONCE) ram->working[i] = ram->staged[i];
        ram->awaits_reset[i] = ram->working[i] != ram->staged[i];
    }
    settings_changed(gauge);
}

void gr_bq_finish_write(void *context) {
    bq_gauge *gauge = context;
    if (gr_chip_fault_strikes(&gauge->chip, BQ_FAULT_FLASH_INTERRUPTED)) {
        tear(gauge);
        gr_bq_restart(&gauge->chip);
        return;
    }
    const bool failed =
        gr_chip_fault_strikes(&gauge->chip, BQ_FAULT_FLASH_FAILED) || gauge->flash_write_count > BQ_FLASH_ENDURANCE;
    if (!failed) program(gauge);
    bq_set_status(gauge, BQ_FLASHF, failed);
    unstage(&gauge->ram);
    if (gauge->ram.done_after_write) gr_bq_signal_done(gauge);
}
