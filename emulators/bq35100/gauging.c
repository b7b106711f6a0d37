/* One gauging session: the first sample, INITCOMP, GAUGE_START, GAUGE_STOP and G_DONE. */
#include "bq35100/gauge.h"

#define RESTED_MV 10

void gr_bq_first_sample(bq_gauge *gauge) {
    bq_readings *readings = &gauge->ram.readings;
    const gr_cell *cell = gauge->chip.wiring.cell;
    readings->host_temperature = (uint16_t)(int32_t)gr_bq_get(gauge, BQ_DF_DEFAULT_TEMPERATURE);
    gr_bq_measure(gauge);
    readings->first_voltage_mv = readings->voltage_mv;
    gauge->ram.counter.total_mah = gr_bq_stored_mah(gauge);
    bq_start_timer(gauge, BQ_INIT_TIMER, gr_max(gauge->options.init_time - gauge->options.flash_write_time, 0));

    const double load_ma = gr_cell_system_load_ma(cell);
    bq_set_status(gauge, BQ_OCVFAIL, gr_abs(load_ma) > gauge->options.ocv_current_limit_ma);
    if (bq_mode(gauge) != BQ_MODE_SOH) return;

    const gr_cell_state truth = gr_cell_get_state(cell);
    const double sag_mv = truth.ocv_mv + truth.current_ma * truth.resistance_mohm / 1000 - truth.voltage_mv;
    if (bq_status(gauge, BQ_OCVFAIL)) bq_report(gauge, BQ_RULE_SOH_SAMPLE_UNDER_LOAD, 1000 * load_ma);
    else if (sag_mv > RESTED_MV && !gr_option_is_set(cell->forced_mv))
        bq_report(gauge, BQ_RULE_CELL_NOT_RESTED, sag_mv);
}

void gr_bq_lower_health(bq_gauge *gauge, double health_pct) {
    const double previous_pct = gr_bq_get(gauge, BQ_DF_STATE_OF_HEALTH);
    const double lowest_pct = previous_pct - gr_bq_get(gauge, BQ_DF_SOH_MAX_DELTA);
    health_pct = gr_round_into(health_pct, 0, 100);
    bq_set_status(gauge, BQ_SOH_MERIT, health_pct < lowest_pct);
    gr_bq_set(gauge, BQ_DF_STATE_OF_HEALTH, gr_clamp(health_pct, lowest_pct, previous_pct));
    gr_bq_save_value(gauge, BQ_DF_STATE_OF_HEALTH);
}

/* SOH = DOD(terminate voltage) - DOD(OCV, temperature): TIDA-01546 guide, section 2.3.1.5.2. */
static void update_health_from_voltage(bq_gauge *gauge) {
    const gr_chemistry *table = &gr_li_mno2;
    const double series = gr_bq_get(gauge, BQ_DF_SERIES_COUNT);
    bq_set_status(gauge, BQ_SOH_ERR, series < 1);
    if (series < 1) return;

    const double ocv_mv =
        gauge->ram.readings.first_voltage_mv / series - table->ocv_mv_per_k * (bq_temperature_c(gauge) - 25);
    const double unusable_pct = gr_curve_inverse(&table->ocv_mv, gr_bq_get(gauge, BQ_DF_TERMINATE_VOLTAGE));
    gr_bq_lower_health(gauge, gr_curve_inverse(&table->ocv_mv, ocv_mv) - gr_max(unusable_pct, 0));
    gr_bq_commit(gauge);
}

/* In SOH mode the host may drop GE as soon as it has read the result, so the save comes before INITCOMP. */
void gr_bq_finish_init(void *context) {
    bq_gauge *gauge = context;
    const gr_timer *writing = &gauge->timers[BQ_FLASH_TIMER];
    if (!gauge->ram.has_first_result) {
        gauge->ram.has_first_result = true;
        if (bq_mode(gauge) == BQ_MODE_SOH) update_health_from_voltage(gauge);
        gr_ns ready_ns = gauge->powered_ns + (gr_ns)gauge->options.init_time;
        if (writing->armed && writing->due_ns > ready_ns) ready_ns = writing->due_ns;
        gr_timer_start(&gauge->timers[BQ_INIT_TIMER], ready_ns - bq_now_ns(gauge));
        return;
    }
    bq_set_status(gauge, BQ_INITCOMP, true);
    gr_bq_update_alerts(gauge);
}

void gr_bq_gauge_start(bq_gauge *gauge) {
    if (bq_status(gauge, BQ_GA)) return;
    if (gauge->ram.eos.relaxing) bq_report(gauge, BQ_RULE_INTERRUPTED, BQ_SUB_GAUGE_START);
    gauge->ram.alerts.counting = 0;
    gr_timer_stop(&gauge->timers[BQ_STOP_TIMER]);
    gr_timer_stop(&gauge->timers[BQ_SAMPLE_TIMER]);
    gauge->ram.counter.coast_s = 0;
    gauge->ram.stopping = gauge->ram.done_after_write = gauge->ram.eos.relaxing = false;
    gauge->ram.was_started = true;
    bq_set_status(gauge, BQ_GA, true);
    bq_set_status(gauge, BQ_G_DONE, false);
    gr_bq_update_sampling(gauge);
    if (bq_mode(gauge) == BQ_MODE_EOS) gr_bq_eos_start(gauge);
    gr_bq_update_alerts(gauge);
}

void gr_bq_gauge_stop(bq_gauge *gauge) {
    if (gauge->ram.stopping || bq_status(gauge, BQ_G_DONE)) return;
    const bool was_active = bq_status(gauge, BQ_GA);
    if (was_active) {
        gr_bq_input_changed(gauge);
        gr_bq_sample_now(gauge);
        if (bq_mode(gauge) == BQ_MODE_SOH) gr_bq_check_thresholds(gauge, true);
    }
    gauge->ram.stopping = true;
    bq_set_status(gauge, BQ_GA, false);
    if (was_active && bq_mode(gauge) == BQ_MODE_EOS) gr_bq_eos_stop(gauge);
    else bq_start_timer(gauge, BQ_STOP_TIMER, gauge->options.stop_time);
    gr_bq_update_sampling(gauge);
}

void gr_bq_signal_done(bq_gauge *gauge) {
    gauge->ram.stopping = gauge->ram.done_after_write = false;
    bq_set_status(gauge, BQ_G_DONE, true);
    gr_bq_update_alerts(gauge);
}

void gr_bq_finish_stop(void *context) {
    bq_gauge *gauge = context;
    if (gauge->ram.eos.relaxing) gr_bq_eos_finish(gauge);
    if (gauge->ram.was_started) {
        if (bq_mode(gauge) == BQ_MODE_ACC) gr_bq_store_mah(gauge, gauge->ram.counter.total_mah);
        gr_bq_save(gauge, BQ_DF_MAX_VOLTAGE, BQ_DF_LIFETIME_END);
        gr_bq_commit(gauge);
    }
    gauge->ram.was_started = false;
    gauge->ram.done_after_write = gauge->timers[BQ_FLASH_TIMER].armed;
    if (!gauge->ram.done_after_write) gr_bq_signal_done(gauge);
}

void gr_bq_finish_new_battery(void *context) {
    static const uint16_t records[] = {
        BQ_DF_STATE_OF_HEALTH,      BQ_DF_MAX_VOLTAGE,
        BQ_DF_MIN_VOLTAGE,          BQ_DF_MAX_DISCHARGE,
        BQ_DF_MIN_DISCHARGE,        BQ_DF_MAX_CELL_TEMPERATURE,
        BQ_DF_MIN_CELL_TEMPERATURE, BQ_DF_MAX_DIE_TEMPERATURE,
        BQ_DF_MIN_DIE_TEMPERATURE,  BQ_DF_R_SCALE,
        BQ_DF_R_SCALE_WANTED,       BQ_DF_SHORT_AVERAGE,
        BQ_DF_LONG_AVERAGE,         BQ_DF_PULSE_COUNT,
        BQ_DF_EOS_NOT_DETECTED,
    };
    bq_gauge *gauge = context;
    gr_bq_input_changed(gauge);
    for (size_t i = 0; i < GR_COUNT(records); i++) {
        gr_bq_set_default(gauge, records[i]);
        gr_bq_save_value(gauge, records[i]);
    }
    gauge->passivated_reading_count = 0;
    gauge->ram.counter.total_mah = gauge->ram.counter.count_hours = 0;
    gr_bq_store_mah(gauge, 0);
    gr_bq_commit(gauge);
    gauge->ram.alerts.conditions &= (uint8_t)~BQ_ALERT_SOH_LOW;
    gr_bq_update_alerts(gauge);
}
