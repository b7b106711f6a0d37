/*
 * The coulomb counter and the once-a-second sample. While nothing can change, one timer stands for many samples, and
 * the total is worked out from the time.
 */
#include "bq35100/gauge.h"

#define LONGEST_COAST_S 65536U

static double hours(gr_ns duration_ns) { return gr_ns_to_s(duration_ns) / 3600; }

static double accumulated_mah(const bq_gauge *gauge, double count_hours) {
    const bool accumulates = bq_status(gauge, BQ_GA) && bq_mode(gauge) == BQ_MODE_ACC;
    return accumulates ? count_hours * gr_bq_get(gauge, BQ_DF_CC_DELTA) / BQ_DELTA_PER_GAIN : 0;
}

static gr_ns coasted_ns(const bq_gauge *gauge) {
    return gauge->ram.counter.coast_s ? (bq_now_ns(gauge) - gauge->ram.readings.taken_ns) / GR_S * GR_S : 0;
}

double gr_bq_published_mah(const bq_gauge *gauge) {
    const bq_counter *counter = &gauge->ram.counter;
    return counter->total_mah + accumulated_mah(gauge, counter->counts * hours(coasted_ns(gauge)));
}

static void stop_coasting(bq_gauge *gauge) {
    bq_counter *counter = &gauge->ram.counter;
    if (!counter->coast_s) return;
    counter->total_mah = gr_bq_published_mah(gauge);
    counter->counted_ns = gauge->ram.readings.taken_ns += coasted_ns(gauge);
    counter->coast_s = 0;
    gr_timer_start(&gauge->timers[BQ_SAMPLE_TIMER], counter->counted_ns + GR_S - bq_now_ns(gauge));
}

static void count(bq_gauge *gauge) {
    bq_counter *counter = &gauge->ram.counter;
    counter->count_hours += counter->counts * hours(bq_now_ns(gauge) - counter->counted_ns);
    counter->counted_ns = bq_now_ns(gauge);
    counter->counts =
        gr_bq_raw_counts(gauge) - (gr_bq_get(gauge, BQ_DF_CC_OFFSET) + gr_bq_get(gauge, BQ_DF_BOARD_OFFSET)) / 16;
}

void gr_bq_input_changed(bq_gauge *gauge) {
    if (!gauge->timers[BQ_SAMPLE_TIMER].armed) return;
    stop_coasting(gauge);
    count(gauge);
    gauge->ram.counter.steady = false;
    if (bq_mode(gauge) == BQ_MODE_EOS) gr_bq_eos_load_changed(gauge);
}

static void record_extremes(bq_gauge *gauge, unsigned highest, double value) {
    const unsigned lowest = highest + 2;
    gr_bq_set(gauge, highest, gr_max(gr_bq_get(gauge, highest), value));
    gr_bq_set(gauge, lowest, gr_min(gr_bq_get(gauge, lowest), value));
}

static void record_lifetime(bq_gauge *gauge) {
    const bq_readings *readings = &gauge->ram.readings;
    record_extremes(gauge, BQ_DF_MAX_VOLTAGE, readings->voltage_mv);
    record_extremes(gauge, BQ_DF_MAX_DISCHARGE, gr_max(-readings->current_ma, 0));
    record_extremes(gauge, BQ_DF_MAX_CELL_TEMPERATURE, readings->temperature - BQ_ZERO_C_DK - 0.5);
    record_extremes(gauge, BQ_DF_MAX_DIE_TEMPERATURE, readings->die_temperature - BQ_ZERO_C_DK - 0.5);
}

void gr_bq_sample_now(bq_gauge *gauge) {
    bq_counter *counter = &gauge->ram.counter;
    const gr_ns elapsed_ns = bq_now_ns(gauge) - gauge->ram.readings.taken_ns;
    count(gauge);
    /* The ADC integrates, so Current is the mean since the last sample. */
    const double mean_counts = elapsed_ns ? counter->count_hours / hours(elapsed_ns) : counter->counts;
    gauge->ram.readings.current_ma = mean_counts * gr_bq_get(gauge, BQ_DF_CC_GAIN);
    counter->total_mah += accumulated_mah(gauge, counter->count_hours);
    counter->count_hours = 0;

    gr_bq_measure(gauge);
    if (bq_mode(gauge) == BQ_MODE_EOS) gr_bq_eos_check_ocv(gauge);
    if (!bq_status(gauge, BQ_GA)) return;
    if (bq_config(gauge, BQ_LF_EN)) record_lifetime(gauge);
    gr_bq_check_thresholds(gauge, false);
}

static bool wants_samples(const bq_gauge *gauge) {
    return bq_status(gauge, BQ_GA | BQ_CAL_MODE) || gauge->ram.eos.relaxing;
}

static bool voltage_holds(const bq_gauge *gauge, unsigned duration_s) {
    return gr_bq_pack_mv(gauge, gr_cell_voltage_after_mv(gauge->chip.wiring.cell, duration_s * GR_S)) ==
           gauge->ram.readings.voltage_mv;
}

static unsigned coastable_s(const bq_gauge *gauge) {
    const bq_volatile *ram = &gauge->ram;
    const bool counts_samples = bq_status(gauge, BQ_CAL_MODE) || ram->alerts.counting || ram->eos.high_sample_count;
    if (!ram->counter.steady || counts_samples || gauge->options.noise_mv > 0) return 0;

    unsigned duration_s = ram->counter.coast_s ? 4 * ram->counter.coast_s : 4;
    if (duration_s > LONGEST_COAST_S) duration_s = LONGEST_COAST_S;
    while (duration_s > 1 && !voltage_holds(gauge, duration_s)) duration_s /= 4;
    return duration_s > 1 ? duration_s : 0;
}

void gr_bq_sample(void *context) {
    bq_gauge *gauge = context;
    bq_counter *counter = &gauge->ram.counter;
    const bool wanted = wants_samples(gauge);
    if (wanted) gr_bq_sample_now(gauge);
    counter->coast_s = wanted ? coastable_s(gauge) : 0;
    counter->steady = true;
    if (wanted) gr_timer_start(&gauge->timers[BQ_SAMPLE_TIMER], (counter->coast_s ? counter->coast_s : 1) * GR_S);
}

void gr_bq_update_sampling(bq_gauge *gauge) {
    bq_counter *counter = &gauge->ram.counter;
    stop_coasting(gauge);
    if (!wants_samples(gauge)) {
        gr_timer_stop(&gauge->timers[BQ_SAMPLE_TIMER]);
    } else if (!gauge->timers[BQ_SAMPLE_TIMER].armed) {
        count(gauge);
        counter->count_hours = 0;
        counter->steady = false;
        gauge->ram.readings.taken_ns = bq_now_ns(gauge);
        gr_timer_start(&gauge->timers[BQ_SAMPLE_TIMER], GR_S);
    }
}
