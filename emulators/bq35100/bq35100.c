/* The chip's description, and its power: GE and the supply. */
#include "bq35100/bq35100.h"

#include "bq35100/gauge.h"
#include "sim/plain_framing.h"

#define POWER_ON_MV 2200
#define POWER_HYSTERESIS_MV 115
#define NO_IMPEDANCE_YET 0xFF00

static void draw(bq_gauge *gauge, double current_ua) {
    gr_cell_draw(gauge->chip.wiring.cell, &gauge->own_load, current_ua / 1000, 0);
}

static void forget(bq_gauge *gauge) {
    for (size_t i = 0; i < BQ_TIMER_COUNT; i++) gr_timer_stop(&gauge->timers[i]);
    gauge->ram = (bq_volatile){0};
    gr_bq_release_alert(gauge);
}

static void boot(bq_gauge *gauge) {
    bq_volatile *ram = &gauge->ram;
    gauge->powered_ns = bq_now_ns(gauge);
    for (size_t i = 0; i < BQ_DF_SIZE; i++) ram->working[i] = gauge->flash[i];
    ram->security.mode = gr_bq_get(gauge, BQ_DF_WAS_SEALED) != 0 ? BQ_SEALED : BQ_FULL_ACCESS;
    ram->eos.measured_mohm = ram->eos.scaled_mohm = bq_mode(gauge) == BQ_MODE_EOS ? NO_IMPEDANCE_YET : 0;
    gr_bq_first_sample(gauge);
}

static bool is_supplied(const bq_gauge *gauge) {
    const double supply_mv = gr_option_is_set(gauge->options.supply_mv) ? gauge->options.supply_mv
                                                                        : gr_cell_voltage_mv(gauge->chip.wiring.cell);
    return supply_mv >= POWER_ON_MV - (gauge->powered ? POWER_HYSTERESIS_MV : 0);
}

static void follow_supply(gr_chip *chip) {
    bq_gauge *gauge = bq_gauge_of(chip);
    const bool was_powered = gauge->powered;
    gauge->powered = gr_pin_level(&chip->pins[BQ_PIN_GE]) && is_supplied(gauge);
    if (gauge->powered && was_powered) gr_bq_input_changed(gauge);
    else if (gauge->powered) boot(gauge);
    else if (was_powered) forget(gauge);
}

static void on_cell_change(void *context) { follow_supply(context); }

bool gr_bq_has_unsaved_work(const bq_gauge *gauge) {
    return bq_status(gauge, BQ_GA) || gauge->ram.stopping || gauge->timers[BQ_FLASH_TIMER].armed ||
           gauge->timers[BQ_NEW_BATTERY_TIMER].armed;
}

static bool has_unsaved_work(const gr_chip *chip) { return gr_bq_has_unsaved_work((const bq_gauge *)chip); }

static void on_ge_edge(void *context) {
    bq_gauge *gauge = context;
    const bool enabled = gr_pin_level(&gauge->chip.pins[BQ_PIN_GE]);
    if (!enabled && gr_bq_has_unsaved_work(gauge)) bq_report(gauge, BQ_RULE_GE_DROPPED_EARLY, 0);
    draw(gauge, enabled ? gauge->options.supply_ua : 0);
    follow_supply(&gauge->chip);
}

void gr_bq_restart(gr_chip *chip) {
    bq_gauge *gauge = bq_gauge_of(chip);
    forget(gauge);
    if (gauge->powered) boot(gauge);
}

static void start(gr_chip *chip) {
    static void (*const handlers[BQ_TIMER_COUNT])(void *context) = {
        [BQ_INIT_TIMER] = gr_bq_finish_init,           [BQ_SAMPLE_TIMER] = gr_bq_sample,
        [BQ_STOP_TIMER] = gr_bq_finish_stop,           [BQ_FLASH_TIMER] = gr_bq_finish_write,
        [BQ_PULSE_TIMER] = gr_bq_eos_sample_pulse,     [BQ_OFFSET_TIMER] = gr_bq_finish_offset,
        [BQ_AUTH_TIMER] = gr_bq_finish_authentication, [BQ_NEW_BATTERY_TIMER] = gr_bq_finish_new_battery,
    };
    bq_gauge *gauge = bq_gauge_of(chip);
    for (size_t i = 0; i < BQ_TIMER_COUNT; i++)
        gr_timer_init(&gauge->timers[i], chip->wiring.clock, handlers[i], gauge);
    for (const gr_register *row = gr_bq_registers.rows; row < gr_bq_registers.rows + gr_bq_registers.count; row++) {
        for (unsigned i = 0; i < gr_register_size(&gr_bq_registers, row); i++)
            gauge->row_at[(unsigned)row->code + i] = row;
    }
    chip->bus_timeout_ns = (gr_ns)gauge->options.bus_timeout;
    gr_bq_flash_init(gauge);
    gr_loads_add(&chip->wiring.cell->loads, &gauge->own_load, true);
    gr_cell_add_watch(chip->wiring.cell, &gauge->power_on_watch, POWER_ON_MV);
    gr_cell_add_watch(chip->wiring.cell, &gauge->power_off_watch, POWER_ON_MV - POWER_HYSTERESIS_MV);
    gr_listener_add(&chip->pins[BQ_PIN_GE].on_edge, &gauge->ge_listener, on_ge_edge, gauge);
    gr_listener_add(&chip->wiring.cell->on_change, &gauge->cell_listener, on_cell_change, gauge);
}

static uint8_t address(const gr_chip *chip) {
    (void)chip;
    return BQ_ADDRESS;
}

/* The accumulator mode leaves the state of health alone. */
static double reported_charge_pct(const gr_chip *chip) {
    const bq_gauge *gauge = (const bq_gauge *)chip;
    if (!gauge->powered || !bq_status(gauge, BQ_INITCOMP) || bq_mode(gauge) == BQ_MODE_ACC) return -1;
    return gr_bq_command_value(chip, gr_chip_register(chip, BQ_STATE_OF_HEALTH));
}

static const char *const faults[] = {
    [BQ_FAULT_FLASH_FAILED] = "flash_write_failed", [BQ_FAULT_FLASH_INTERRUPTED] = "flash_write_interrupted", NULL};

const gr_chip_type gr_bq35100 = {
    .name = "bq35100",
    .variant = 1,
    .state_size = sizeof(bq_gauge),
    .options_offset = offsetof(bq_gauge, options),
    .needs_cell = true,
    .options = &gr_bq_options,
    .registers = &gr_bq_registers,
    .rules = &gr_bq_rules,
    .pins = {[BQ_PIN_GE] = {"GE", false}, [BQ_PIN_ALERT] = {"ALERT", true}},
    .enable_pin = "GE",
    .flash = &gr_bq_flash,
    .faults = faults,
    .target = &gr_bq_target,
    .framing = &gr_plain_framing,
    .is_permanent = gr_bq_is_permanent,
    .address = address,
    .start = start,
    .reset = gr_bq_restart,
    .options_changed = follow_supply,
    .peek = gr_bq_command_value,
    .reported_charge_pct = reported_charge_pct,
    .has_unsaved_work = has_unsaved_work,
};
