/* End-of-service mode: the cell's impedance from one load pulse, and the trend in it. Not TI's exact arithmetic. */
#include "bq35100/gauge.h"

/* A pulse of exactly 100 ms counts, so the sample comes just before. */
#define PULSE_NS (100 * GR_MS - GR_US)
#define LEAST_DROOP_MV 100
#define LEAST_STEP_MA 1.0
#define OCV_MARGIN_MV 2
#define SCALE_ONE 1024.0
#define AVERAGE_ONE 128.0
#define LARGEST_MOHM 0xFEFF

static double load_ma(const bq_gauge *gauge) { return -gauge->ram.counter.counts * gr_bq_get(gauge, BQ_DF_CC_GAIN); }

static double present_mv(const bq_gauge *gauge) {
    return gr_bq_pack_mv(gauge, gr_cell_voltage_mv(gauge->chip.wiring.cell));
}

void gr_bq_eos_start(bq_gauge *gauge) {
    bq_eos *eos = &gauge->ram.eos;
    *eos = (bq_eos){.measured_mohm = eos->measured_mohm, .scaled_mohm = eos->scaled_mohm};
    bq_set_status(gauge, BQ_EOS_BAD_OCV, false);
    gr_bq_set(gauge, BQ_DF_PULSE_COUNT, gr_bq_get(gauge, BQ_DF_PULSE_COUNT) + 1);
    gr_bq_eos_load_changed(gauge);
}

static void check_quiet(bq_gauge *gauge) {
    const double drain_ma = gr_cell_system_load_ma(gauge->chip.wiring.cell);
    if (gauge->ram.eos.disturbed || drain_ma <= gauge->options.eos_quiet_ma) return;
    gauge->ram.eos.disturbed = true;
    bq_report(gauge, BQ_RULE_PULSE_IN_EOS_WINDOW, drain_ma);
}

void gr_bq_eos_load_changed(bq_gauge *gauge) {
    bq_eos *eos = &gauge->ram.eos;
    const double previous_ma = eos->load_ma;
    eos->load_ma = load_ma(gauge);
    if (eos->relaxing) check_quiet(gauge);

    gr_timer *timer = &gauge->timers[BQ_PULSE_TIMER];
    const bool begins = eos->load_ma > 2 * previous_ma + LEAST_STEP_MA;
    const bool grows = !timer->armed && eos->load_ma > gr_max(previous_ma, eos->pulse_ma) + LEAST_STEP_MA;
    if (!bq_status(gauge, BQ_GA) || eos->load_ma < previous_ma / 2) gr_timer_stop(timer);
    else if (begins || grows) gr_timer_start(timer, PULSE_NS);
}

void gr_bq_eos_sample_pulse(void *context) {
    bq_gauge *gauge = context;
    bq_eos *eos = &gauge->ram.eos;
    if (eos->load_ma <= eos->pulse_ma) return;
    eos->pulse_ma = eos->load_ma;
    eos->pulse_voltage_mv = present_mv(gauge);
}

void gr_bq_eos_check_ocv(bq_gauge *gauge) {
    const bq_readings *readings = &gauge->ram.readings;
    if (readings->voltage_mv <= readings->first_voltage_mv + OCV_MARGIN_MV) return;
    if (++gauge->ram.eos.high_sample_count >= gr_bq_get(gauge, BQ_DF_RELAX_HIGH_COUNTS))
        bq_set_status(gauge, BQ_EOS_BAD_OCV, true);
}

void gr_bq_eos_stop(bq_gauge *gauge) {
    gauge->ram.eos.relaxing = true;
    gr_timer_stop(&gauge->timers[BQ_PULSE_TIMER]);
    check_quiet(gauge);
    bq_start_timer(gauge, BQ_STOP_TIMER, gr_bq_get(gauge, BQ_DF_R_DATA_SECONDS) * 1e9);
}

/* TI's usual grid: ninths of the capacity, then seven finer steps over the last two. */
static double depth_at_pct(unsigned index) { return 100 * (index <= 7 ? index : 7 + (index - 7) * 2 / 7.0) / 9; }

static double depth_from_resistance_pct(const bq_gauge *gauge, double mohm) {
    double below_mohm = gr_bq_get(gauge, BQ_DF_RA);
    if (mohm <= below_mohm) return 0;
    for (unsigned i = 1; i < BQ_RA_COUNT; i++) {
        const double above_mohm = gr_bq_get(gauge, BQ_DF_RA + 2 * i);
        if (mohm <= above_mohm)
            return depth_at_pct(i - 1) +
                   (depth_at_pct(i) - depth_at_pct(i - 1)) * (mohm - below_mohm) / (above_mohm - below_mohm);
        below_mohm = above_mohm;
    }
    return 100;
}

/* Below the smoothing voltage, health is steered to reach 0 at the terminate voltage. */
static void update_health(bq_gauge *gauge, double scaled_mohm, double relaxed_mv) {
    const double cell_mv = relaxed_mv / gr_max(gr_bq_get(gauge, BQ_DF_SERIES_COUNT), 1);
    const double end_mv = gr_bq_get(gauge, BQ_DF_TERMINATE_VOLTAGE);
    const double span_mv = gr_max(gr_bq_get(gauge, BQ_DF_SMOOTH_START_VOLTAGE) - end_mv, 1);
    gr_bq_lower_health(gauge, (100 - depth_from_resistance_pct(gauge, scaled_mohm)) *
                                  gr_clamp((cell_mv - end_mv) / span_mv, 0, 1));
}

/* This mapping gives the manual's weights, 1/50 and 1/100, for the default filter values 251 and 253. */
static double filter(bq_gauge *gauge, unsigned average_address, unsigned filter_address, double mohm) {
    const double previous = gr_bq_get(gauge, average_address);
    const double weight = previous == 0 ? 1 : gr_min((255 - gr_bq_get(gauge, filter_address)) / 200, 1);
    gr_bq_set(gauge, average_address, previous + weight * (mohm * AVERAGE_ONE - previous));
    return gr_bq_get(gauge, average_address);
}

static void update_trend(bq_gauge *gauge, double scaled_mohm) {
    const double short_average = filter(gauge, BQ_DF_SHORT_AVERAGE, BQ_DF_SHORT_FILTER, scaled_mohm);
    const double long_average = filter(gauge, BQ_DF_LONG_AVERAGE, BQ_DF_LONG_FILTER, scaled_mohm);
    const bool held_off = gr_bq_get(gauge, BQ_DF_PULSE_COUNT) < gr_bq_get(gauge, BQ_DF_PULSE_THRESHOLD);
    if (!held_off && short_average > long_average * (1 + gr_bq_get(gauge, BQ_DF_TREND_PCT) / 100))
        gr_bq_set(gauge, BQ_DF_EOS_NOT_DETECTED, 0);
}

static void take_reading(bq_gauge *gauge, double measured_mohm, double relaxed_mv) {
    bq_eos *eos = &gauge->ram.eos;
    const double at_25_c_mohm =
        measured_mohm / gr_arrhenius(gr_li_socl2.resistance_activation_k, gr_clamp(bq_temperature_c(gauge), -60, 150));
    eos->measured_mohm = (uint16_t)gr_round_into(measured_mohm, 0, LARGEST_MOHM);

    if (gr_bq_get(gauge, BQ_DF_R_SCALE_WANTED) != 0) {
        /* The first readings of a new cell are dropped, because of passivation. */
        if (gauge->passivated_reading_count++ < gr_bq_get(gauge, BQ_DF_R_SCALE_DELAY)) return;
        gr_bq_set(gauge, BQ_DF_R_SCALE, SCALE_ONE * gr_bq_get(gauge, BQ_DF_RA) / at_25_c_mohm);
        gr_bq_set(gauge, BQ_DF_R_SCALE_WANTED, 0);
    }
    eos->scaled_mohm =
        (uint16_t)gr_round_into(at_25_c_mohm * gr_bq_get(gauge, BQ_DF_R_SCALE) / SCALE_ONE, 0, LARGEST_MOHM);
    update_health(gauge, eos->scaled_mohm, relaxed_mv);
    update_trend(gauge, eos->scaled_mohm);
}

void gr_bq_eos_finish(bq_gauge *gauge) {
    bq_eos *eos = &gauge->ram.eos;
    gr_bq_input_changed(gauge);
    gr_bq_sample_now(gauge);
    eos->relaxing = false;
    gr_bq_update_sampling(gauge);

    const double relaxed_mv = gauge->ram.readings.voltage_mv;
    const double droop_mv = relaxed_mv - eos->pulse_voltage_mv;
    const double step_ma = eos->pulse_ma - eos->load_ma;
    eos->measured_mohm = eos->scaled_mohm = 0;
    if (step_ma < LEAST_STEP_MA || droop_mv < LEAST_DROOP_MV) {
        if (!eos->disturbed) bq_report(gauge, BQ_RULE_NO_VALID_PULSE, 0);
    } else if (bq_status(gauge, BQ_EOS_BAD_OCV)) {
        bq_report(gauge, BQ_RULE_BAD_OCV, relaxed_mv - gauge->ram.readings.first_voltage_mv);
    } else {
        take_reading(gauge, 1000 * droop_mv / step_ma, relaxed_mv);
    }
    gr_bq_save(gauge, BQ_DF_R_SCALE, BQ_DF_EOS_END);
    gr_bq_check_thresholds(gauge, false);
}
