/* Supply, power-on reset, the start-up sequence and the two power modes. */
#include "lc709205f/gauge.h"

#define RESET_RELEASE_MV 2400            /* V_RR, Table 4 */
#define STARTUP_INTERVAL_NS (10 * GR_MS) /* Figure 9 */
#define AUTO_SLEEP_NS GR_S

static void start_measuring(lc_gauge *gauge) {
    lc_sampler *sampler = &gauge->ram.sampler;
    sampler->last_sample_ns = lc_now_ns(gauge);
    sampler->fast_until_ns = GR_NEVER;
    gr_timer_start(&gauge->sample_timer, (gr_ns)gauge->options.first_sample_delay);
    gr_timer_start(&gauge->minute_timer, sampler->minute_left_ns);
}

static void stop_measuring(lc_gauge *gauge) {
    if (gauge->minute_timer.armed) gauge->ram.sampler.minute_left_ns = gauge->minute_timer.due_ns - lc_now_ns(gauge);
    gauge->ram.sampler.coast_samples = 0;
    gr_timer_stop(&gauge->sample_timer);
    gr_timer_stop(&gauge->minute_timer);
    gr_lc_alarms_release(gauge);
}

void gr_lc_power_mode_written(gr_chip *chip, uint16_t previous) {
    lc_gauge *gauge = lc_gauge_of(chip);
    gr_timer_stop(&gauge->auto_sleep_timer);
    if (lc_is_asleep(gauge)) {
        stop_measuring(gauge);
    } else if (previous == LC_SLEEP) {
        /* Charge that moved during Sleep was not counted. */
        gr_lc_ageing_restart_window(gauge);
        start_measuring(gauge);
    }
}

static void fall_asleep(void *context) {
    lc_gauge *gauge = context;
    gauge->ram.value[LC_POWER_MODE] = LC_SLEEP;
    stop_measuring(gauge);
}

static void load_reset_values(lc_gauge *gauge) {
    const lc_options *options = &gauge->options;
    gauge->ram = (lc_volatile){
        .sampler = {.minute_left_ns = GR_MINUTE},
        .flow = {.first_rsoc_command_ns = GR_NEVER,
                 .rsoc_command_ns = GR_NEVER,
                 .first_stale_read_ns = GR_NEVER,
                 .temperature_wrong_since_ns = GR_NEVER},
    };

    /* Registers that a variant lacks still steer the shared model, so they get the 205F's values. */
    uint16_t *value = gauge->ram.value;
    for (size_t i = 0; i < gr_lc_registers.count; i++) {
        const gr_register *row = &gr_lc_registers.rows[i];
        if (gauge->row[row->code] == row || !gauge->row[row->code]) value[row->code] = (uint16_t)row->reset;
    }
    value[LC_APA] = (uint16_t)options->apa_at_reset;
    value[LC_IC_VERSION] = (uint16_t)options->ic_version;
    value[LC_USER_ID] = (uint16_t)(uint32_t)options->user_id;
    value[LC_USER_ID + 1] = (uint16_t)((uint32_t)options->user_id >> 16);
    if (lc_is(gauge, LC_203F)) value[LC_PROFILE_CODE] = gr_lc_203f_profile_code((unsigned)options->profile_code);
}

static void finish_startup(lc_gauge *gauge) {
    gauge->power = LC_READY;
    gauge->ram.value[LC_CELL_VOLTAGE] = gauge->ram.startup_mv[LC_STARTUP_SAMPLE_COUNT - 1];
    gauge->ram.sampler.readings_ns = lc_now_ns(gauge);
    gr_lc_estimate_from_voltage(gauge, gauge->ram.startup_mv[0]);
    if (lc_is_asleep(gauge)) return;

    start_measuring(gauge);
    if (gauge->options.sleeps_after_reset != 0) gr_timer_start(&gauge->auto_sleep_timer, AUTO_SLEEP_NS);
}

static void startup_step(void *context) {
    lc_gauge *gauge = context;
    lc_volatile *ram = &gauge->ram;
    if (ram->startup_sample_count == LC_STARTUP_SAMPLE_COUNT) {
        finish_startup(gauge);
        return;
    }
    ram->startup_mv[ram->startup_sample_count++] = gr_lc_measure_mv(gauge);
    const gr_ns rest_ns = (gr_ns)gauge->options.init_time - LC_STARTUP_SAMPLE_COUNT * STARTUP_INTERVAL_NS;
    gr_timer_start(&gauge->startup_timer,
                   ram->startup_sample_count < LC_STARTUP_SAMPLE_COUNT ? STARTUP_INTERVAL_NS : rest_ns);
}

static void power_off(lc_gauge *gauge) {
    gauge->power = LC_OFF;
    stop_measuring(gauge);
    gr_timer_stop(&gauge->startup_timer);
    gr_timer_stop(&gauge->initial_rsoc_timer);
    gr_timer_stop(&gauge->auto_sleep_timer);
    load_reset_values(gauge);
}

static void follow_supply(void *context) {
    lc_gauge *gauge = context;
    const bool supplied = gr_cell_voltage_mv(gauge->chip.wiring.cell) >= RESET_RELEASE_MV;
    gr_lc_stop_coasting(&gauge->chip);
    if (!supplied && gauge->power != LC_OFF) {
        power_off(gauge);
    } else if (supplied && gauge->power == LC_OFF) {
        gauge->power = LC_STARTING;
        gauge->reset_ns = lc_now_ns(gauge);
        gr_timer_start(&gauge->startup_timer, STARTUP_INTERVAL_NS);
    }
}

void gr_lc_power_reset(gr_chip *chip) {
    power_off(lc_gauge_of(chip));
    follow_supply(chip);
}

void gr_lc_power_start(gr_chip *chip) {
    lc_gauge *gauge = lc_gauge_of(chip);
    gr_clock *clock = chip->wiring.clock;
    for (int32_t code = 0; code < LC_CODE_COUNT; code++) gauge->row[code] = gr_chip_register(chip, code);
    chip->bus_timeout_ns = (gr_ns)gauge->options.bus_timeout;

    gr_timer_init(&gauge->startup_timer, clock, startup_step, gauge);
    gr_timer_init(&gauge->sample_timer, clock, gr_lc_sample, gauge);
    gr_timer_init(&gauge->minute_timer, clock, gr_lc_history_minute, gauge);
    gr_timer_init(&gauge->initial_rsoc_timer, clock, gr_lc_finish_initial_rsoc, gauge);
    gr_timer_init(&gauge->auto_sleep_timer, clock, fall_asleep, gauge);
    gr_cell_add_watch(chip->wiring.cell, &gauge->reset_watch, RESET_RELEASE_MV);
    gr_listener_add(&chip->wiring.cell->on_change, &gauge->supply_listener, follow_supply, gauge);
    gr_lc_power_reset(chip);
}
