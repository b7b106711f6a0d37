/* RSOC and what follows from it, by the datasheet's equations 7 to 9. It sees only the gauge's own registers. */
#include "lc709205f/gauge.h"

#define PROFILE_TERMINATION_C 0.02

/* Assumed: the load for which the cold cell's smaller capacity is worked out, and the least rate that gives a time. */
#define RATED_PCT_PER_H 20.0
#define MOST_LOCKED_PCT 50.0
#define SLOWEST_PCT_PER_H 0.1

static double apa_ohm_ah(const lc_gauge *gauge, bool charging) {
    const uint16_t apa = gauge->ram.value[LC_APA];
    return gr_lc_profile_ohm_ah(lc_profile_of(gauge), (uint8_t)(charging && !lc_is(gauge, LC_203F) ? apa >> 8 : apa));
}

static void refresh_temperature_factors(lc_gauge *gauge) {
    lc_estimate *estimate = &gauge->ram.estimate;
    if (estimate->resistance_factor > 0 && estimate->factors_temperature == gauge->ram.value[LC_CELL_TEMPERATURE])
        return;
    const gr_chemistry *chemistry = lc_profile_of(gauge)->chemistry;
    const double temp_c = gr_clamp(lc_temperature_c(gauge), -30, 80);
    estimate->factors_temperature = gauge->ram.value[LC_CELL_TEMPERATURE];
    estimate->resistance_factor = gr_arrhenius(chemistry->resistance_activation_k, temp_c);
    estimate->diffusion_factor = gr_arrhenius(chemistry->diffusion_activation_k, temp_c);
}

/* "A warm cell has more capacity than a cold cell": the charge that the cold puts out of reach. */
static double locked_pct(lc_gauge *gauge) {
    refresh_temperature_factors(gauge);
    const double extra_lag_h =
        lc_profile_of(gauge)->chemistry->diffusion_lag_h * (gauge->ram.estimate.diffusion_factor - 1);
    return gr_clamp(RATED_PCT_PER_H * extra_lag_h, 0, MOST_LOCKED_PCT);
}

/* The ITE at which a constant-voltage charge has tapered to the termination rate: Figure 19. */
static int32_t full_ite(const lc_gauge *gauge) {
    const double extra_c = gauge->ram.value[LC_TERMINATION_RATE] / 100.0 - PROFILE_TERMINATION_C;
    if (extra_c <= 0) return 1000;
    const gr_chemistry *chemistry = lc_profile_of(gauge)->chemistry;
    const double ocv_mv = gr_curve_at(&chemistry->ocv_mv, 100) - 1000 * extra_c * apa_ohm_ah(gauge, true);
    const double charge_pct = gr_curve_inverse(&chemistry->ocv_mv, ocv_mv) - 100 * extra_c * chemistry->diffusion_lag_h;
    return gr_round_into(10 * charge_pct, 500, 1000);
}

static uint16_t rescaled_rsoc(const lc_gauge *gauge) {
    const int32_t above_empty = gauge->ram.value[LC_ITE] - gauge->ram.value[LC_ITE_OFFSET];
    const int32_t span = full_ite(gauge) - gauge->ram.value[LC_ITE_OFFSET];
    if (above_empty <= 0) return 0;
    if (above_empty >= span) return 100;

    int32_t bias = span / 2;
    if (gauge->options.rsoc_rounding == LC_ROUND_DOWN) bias = 0;
    if (gauge->options.rsoc_rounding == LC_ROUND_UP) bias = span - 1;
    return (uint16_t)((100 * above_empty + bias) / span);
}

static void publish_from_ite(lc_gauge *gauge) {
    gauge->ram.value[LC_RSOC] = rescaled_rsoc(gauge);
    gr_lc_ageing_publish(gauge);
}

static uint16_t estimated_ite(lc_gauge *gauge) {
    const double locked = locked_pct(gauge);
    return (uint16_t)gr_round_into(1000 * (gauge->ram.estimate.charge_pct - locked) / (100 - locked), 0, 1000);
}

static void restart_at(lc_gauge *gauge, double charge_pct) {
    gauge->ram.estimate.charge_pct = gr_clamp(charge_pct, 0, 100);
    gauge->ram.value[LC_ITE] = estimated_ite(gauge);
    gr_timer_stop(&gauge->initial_rsoc_timer);
    gr_lc_ageing_restart_window(gauge);
    publish_from_ite(gauge);
}

void gr_lc_estimate_from_voltage(lc_gauge *gauge, double voltage_mv) {
    const lc_profile *profile = lc_profile_of(gauge);
    restart_at(gauge, gr_curve_inverse(&profile->chemistry->ocv_mv, voltage_mv - profile->ocv_offset_mv));
}

void gr_lc_estimate_settle(gr_chip *chip) {
    if (lc_gauge_of(chip)->power != LC_READY) return;
    gr_lc_stop_coasting(chip);
    gr_lc_estimate_from_voltage(lc_gauge_of(chip), gr_cell_get_state(chip->wiring.cell).ocv_mv);
}

static void integrate(lc_gauge *gauge, double elapsed_s) {
    lc_estimate *estimate = &gauge->ram.estimate;
    const lc_profile *profile = lc_profile_of(gauge);
    const gr_chemistry *chemistry = profile->chemistry;
    refresh_temperature_factors(gauge);

    /* Equation 7. The estimate comes to rest once the difference is far below the ADC step. */
    double varied_mv = gauge->ram.value[LC_CELL_VOLTAGE] - profile->ocv_offset_mv -
                       gr_curve_at(&chemistry->ocv_mv, estimate->charge_pct);
    if (gr_abs(varied_mv) < 0.01) varied_mv = 0;

    /* Equation 8, per unit of capacity. Counting the step itself as lag keeps a tiny APA from overshooting. */
    const double ohm_ah = apa_ohm_ah(gauge, varied_mv > 0) * estimate->resistance_factor *
                          gr_curve_at(&chemistry->resistance_factor, estimate->charge_pct);
    const double lag_h = chemistry->diffusion_lag_h * estimate->diffusion_factor + elapsed_s / 3600;
    const double rate_pct_per_h =
        varied_mv / (10 * ohm_ah + lag_h * gr_curve_slope(&chemistry->ocv_mv, estimate->charge_pct));

    /* Equation 9. */
    estimate->charge_pct = gr_clamp(estimate->charge_pct + rate_pct_per_h * elapsed_s / 3600, 0, 100);
    estimate->latest_rate_pct_per_h = rate_pct_per_h;
    lc_average(gauge, &estimate->rate_pct_per_h, rate_pct_per_h, elapsed_s);
}

static uint16_t minutes_to_cover(int32_t ite_to_go, double ite_per_h) {
    if (ite_per_h < 10 * SLOWEST_PCT_PER_H) return LC_UNKNOWN_TIME;
    return (uint16_t)gr_round_into(60 * ite_to_go / ite_per_h, 0, LC_UNKNOWN_TIME);
}

void gr_lc_estimate_track(lc_gauge *gauge, double elapsed_s) {
    uint16_t *value = gauge->ram.value;
    integrate(gauge, elapsed_s);

    const uint16_t ite = estimated_ite(gauge);
    const bool held = (value[LC_CURRENT_DIRECTION] == LC_CHARGE_MODE && ite < value[LC_ITE]) ||
                      (value[LC_CURRENT_DIRECTION] == LC_DISCHARGE_MODE && ite > value[LC_ITE]);
    if (!held) value[LC_ITE] = ite;

    /* Equations 3 to 5. */
    if (value[LC_CELL_VOLTAGE] < value[LC_EMPTY_VOLTAGE] && value[LC_ITE] > value[LC_ITE_OFFSET] &&
        value[LC_CELL_TEMPERATURE] > LC_ZERO_C) {
        value[LC_ITE_OFFSET] = value[LC_ITE];
    }
    publish_from_ite(gauge);

    const double ite_per_h = 1000 * gauge->ram.estimate.rate_pct_per_h / (100 - locked_pct(gauge));
    value[LC_TIME_TO_EMPTY] = minutes_to_cover(value[LC_ITE] - value[LC_ITE_OFFSET], -ite_per_h);
    value[LC_TIME_TO_FULL] = minutes_to_cover(full_ite(gauge) - value[LC_ITE], ite_per_h);
}

void gr_lc_before_rsoc_written(gr_chip *chip, uint16_t previous) {
    (void)previous;
    lc_gauge *gauge = lc_gauge_of(chip);
    const lc_volatile *ram = &gauge->ram;
    gr_lc_estimate_from_voltage(gauge, lc_is(gauge, LC_203F)
                                           ? ram->sampler.highest_mv
                                           : ram->startup_mv[ram->value[LC_BEFORE_RSOC] - LC_RSOC_KEY]);
}

void gr_lc_initial_rsoc_written(gr_chip *chip, uint16_t previous) {
    (void)previous;
    lc_gauge *gauge = lc_gauge_of(chip);
    gauge->ram.estimate.initial_rsoc_mv = gr_lc_measure_mv(gauge);
    gr_timer_start(&gauge->initial_rsoc_timer, LC_INITIAL_RSOC_NS);
}

void gr_lc_finish_initial_rsoc(void *context) {
    lc_gauge *gauge = context;
    gr_lc_estimate_from_voltage(gauge, gauge->ram.estimate.initial_rsoc_mv);
}

void gr_lc_profile_written(gr_chip *chip, uint16_t previous) {
    (void)previous;
    lc_gauge *gauge = lc_gauge_of(chip);
    gauge->ram.estimate.resistance_factor = 0;
    gr_lc_estimate_from_voltage(gauge, lc_is(gauge, LC_203F) ? gr_lc_measure_mv(gauge) : gauge->ram.startup_mv[0]);
}

void gr_lc_rsoc_written(gr_chip *chip, uint16_t previous) {
    (void)previous;
    lc_gauge *gauge = lc_gauge_of(chip);
    uint16_t *value = gauge->ram.value;
    const uint16_t rsoc = value[LC_RSOC];
    const double ite = value[LC_ITE_OFFSET] + rsoc / 100.0 * (full_ite(gauge) - value[LC_ITE_OFFSET]);
    const double locked = locked_pct(gauge);
    restart_at(gauge, locked + ite * (100 - locked) / 1000);
    value[LC_RSOC] = rsoc;
}

void gr_lc_scaling_written(gr_chip *chip, uint16_t previous) {
    (void)previous;
    publish_from_ite(lc_gauge_of(chip));
}
