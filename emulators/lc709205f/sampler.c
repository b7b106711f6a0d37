/*
 * The periodic sample that drives everything else. While the readings cannot change, it coasts: a run of
 * equal samples is taken as one, which is what makes years of standby cheap.
 */
#include "lc709205f/gauge.h"

/* Assumed: what counts as a change, and how long the faster sampling then lasts. */
#define STEADY_MV 2
#define FAST_SAMPLING_NS (30 * GR_S)
#define CHARGING_PCT_PER_H 1.0

#define LONGEST_COAST_SAMPLES 1024
#define LARGEST_COAST_PCT 0.01 /* a tenth of a step of ITE */

static void update_discharging_bit(lc_gauge *gauge) {
    uint16_t *value = gauge->ram.value;
    const bool charging = lc_is(gauge, LC_205F) ? lc_signed(value[LC_DYNAMIC_CURRENT]) > 0
                                                : gauge->ram.estimate.latest_rate_pct_per_h > CHARGING_PCT_PER_H;
    value[LC_BATTERY_STATUS] &= (uint16_t)~LC_STATUS_DISCHARGING;
    if (!charging) value[LC_BATTERY_STATUS] |= LC_STATUS_DISCHARGING;
}

static void digest_readings(lc_gauge *gauge, gr_ns elapsed_ns) {
    const uint16_t previous_rsoc = gauge->ram.value[LC_RSOC];
    gauge->ram.sampler.readings_ns = gauge->ram.sampler.last_sample_ns += elapsed_ns;
    gr_lc_estimate_track(gauge, gr_ns_to_s(elapsed_ns));
    gr_lc_ageing_track(gauge, gr_ns_to_s(elapsed_ns), previous_rsoc);
    update_discharging_bit(gauge);
    gr_lc_history_track(gauge);
    gr_lc_alarms_update(gauge);
}

static bool can_coast(const lc_gauge *gauge, gr_ns duration_ns) {
    const lc_estimate *estimate = &gauge->ram.estimate;
    const double rate_pct_per_h = gr_max(gr_abs(estimate->latest_rate_pct_per_h), gr_abs(estimate->rate_pct_per_h));
    return rate_pct_per_h * gr_ns_to_s(duration_ns) / 3600 <= LARGEST_COAST_PCT &&
           gr_lc_readings_will_hold(gauge, duration_ns);
}

static gr_ns until_next_sample(lc_gauge *gauge) {
    lc_sampler *sampler = &gauge->ram.sampler;
    const gr_ns period_ns = (gr_ns)gauge->options.slow_sample_period;
    unsigned count = sampler->coast_samples ? 2 * sampler->coast_samples : 2;
    sampler->coast_samples = 0;
    if (lc_now_ns(gauge) < sampler->fast_until_ns) return (gr_ns)gauge->options.fast_sample_period;

    if (count > LONGEST_COAST_SAMPLES) count = LONGEST_COAST_SAMPLES;
    while (count > 1 && !can_coast(gauge, count * period_ns)) count /= 2;
    if (count > 1) sampler->coast_samples = count;
    return count * period_ns;
}

void gr_lc_sample(void *context) {
    lc_gauge *gauge = context;
    lc_sampler *sampler = &gauge->ram.sampler;
    const gr_ns elapsed_ns = lc_now_ns(gauge) - sampler->last_sample_ns;
    const uint16_t previous_mv = gauge->ram.value[LC_CELL_VOLTAGE];
    gr_lc_measure_all(gauge, gr_ns_to_s(elapsed_ns));
    digest_readings(gauge, elapsed_ns);
    gr_lc_flow_check_sample(gauge);

    if (sampler->fast_until_ns == GR_NEVER || gr_abs(gauge->ram.value[LC_CELL_VOLTAGE] - previous_mv) > STEADY_MV)
        sampler->fast_until_ns = lc_now_ns(gauge) + FAST_SAMPLING_NS;
    gr_timer_start(&gauge->sample_timer, until_next_sample(gauge));
}

void gr_lc_stop_coasting(gr_chip *chip) {
    lc_gauge *gauge = lc_gauge_of(chip);
    lc_sampler *sampler = &gauge->ram.sampler;
    if (!sampler->coast_samples) return;
    sampler->coast_samples = 0;

    const gr_ns period_ns = (gr_ns)gauge->options.slow_sample_period;
    const gr_ns elapsed_ns = lc_now_ns(gauge) - sampler->last_sample_ns;
    if (elapsed_ns >= period_ns) digest_readings(gauge, elapsed_ns - elapsed_ns % period_ns);
    gr_timer_start(&gauge->sample_timer, period_ns - elapsed_ns % period_ns);
}
