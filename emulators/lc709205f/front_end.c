/* The analogue front end: voltage, thermistors and shunt. */
#include "cell/thermistor.h"
#include "lc709205f/gauge.h"

#define PULL_UP_OHM 10000.0 /* R_pu, Table 4 */
#define THERMISTOR_R25_OHM 10000.0
#define SENSE_RANGE_UV 24000

static uint16_t convert_voltage(const lc_gauge *gauge, double voltage_mv) {
    return (uint16_t)gr_round_into(voltage_mv + gauge->options.voltage_error_mv, 2500, 5000);
}

bool gr_lc_readings_will_hold(const lc_gauge *gauge, gr_ns duration_ns) {
    const uint16_t *value = gauge->ram.value;
    return gauge->options.noise_mv == 0 && gauge->options.noise_uv == 0 &&
           value[LC_AVERAGE_CURRENT] == value[LC_DYNAMIC_CURRENT] &&
           convert_voltage(gauge, gr_cell_voltage_after_mv(gauge->chip.wiring.cell, duration_ns)) ==
               value[LC_CELL_VOLTAGE];
}

uint16_t gr_lc_measure_mv(lc_gauge *gauge) {
    const double noise_mv = gr_random_noise(&gauge->chip.wiring.random, gauge->options.noise_mv);
    const uint16_t voltage_mv = convert_voltage(gauge, gr_cell_voltage_mv(gauge->chip.wiring.cell) + noise_mv);
    if (voltage_mv > gauge->ram.sampler.highest_mv) gauge->ram.sampler.highest_mv = voltage_mv;
    return voltage_mv;
}

/* A capacitor across the thermistor is still charging when the delay of equation 2 ends, so it reads hot. */
static uint16_t convert_thermistor(double ohm, double capacitor_nf, uint16_t b_k, uint16_t apt) {
    double ratio = ohm / (ohm + PULL_UP_OHM);
    const double time_constant_us = ratio * PULL_UP_OHM * capacitor_nf / 1000;
    if (time_constant_us > 0) ratio *= 1 - gr_exp(-0.167 * (200 + apt) / time_constant_us);

    const double temp_c =
        gr_thermistor_temp_c((gr_thermistor){THERMISTOR_R25_OHM, b_k}, PULL_UP_OHM * ratio / (1 - ratio));
    return (uint16_t)gr_round_into(LC_ZERO_C + 10 * temp_c, LC_COLDEST, LC_HOTTEST);
}

static bool needs_conversion(lc_conversion *last, double input, uint16_t b_k, uint16_t apt) {
    if (last->reading && last->input == input && last->b_k == b_k && last->apt == apt) return false;
    *last = (lc_conversion){.input = input, .b_k = b_k, .apt = apt};
    return true;
}

static void measure_temperatures(lc_gauge *gauge) {
    uint16_t *value = gauge->ram.value;
    const gr_cell *cell = gauge->chip.wiring.cell;
    if (value[LC_STATUS_BIT] & LC_TSENSE1_ON) {
        lc_conversion *last = &gauge->ram.sampler.tsense1;
        if (needs_conversion(last, cell->thermistor_ohm, value[LC_TSENSE1_B], value[LC_APT])) {
            last->reading =
                convert_thermistor(cell->thermistor_ohm, cell->options.thermistor_capacitor_nf, last->b_k, last->apt);
        }
        value[LC_CELL_TEMPERATURE] = last->reading;
    }
    if (value[LC_STATUS_BIT] & LC_TSENSE2_ON) {
        lc_conversion *last = &gauge->ram.sampler.tsense2;
        if (needs_conversion(last, gauge->options.ambient_c, value[LC_TSENSE2_B], value[LC_APT])) {
            const gr_thermistor fitted = {THERMISTOR_R25_OHM, gauge->options.ambient_thermistor_b_k};
            last->reading = convert_thermistor(gr_thermistor_ohm(fitted, last->input), 0, last->b_k, last->apt);
        }
        value[LC_AMBIENT_TEMPERATURE] = last->reading;
    }
}

/* I_RES, Table 4. */
static int32_t quantise_uv(double sense_uv) {
    int32_t step_uv = 12;
    if (gr_abs(sense_uv) <= 6000) step_uv = 3;
    else if (gr_abs(sense_uv) <= 12000) step_uv = 6;
    return gr_round_into((double)step_uv * gr_round_into(sense_uv / step_uv, -4000, 4000), INT16_MIN, INT16_MAX);
}

static void measure_current(lc_gauge *gauge, double elapsed_s) {
    lc_sampler *sampler = &gauge->ram.sampler;
    uint16_t *value = gauge->ram.value;
    const double sense_uv = gr_cell_current_ma(gauge->chip.wiring.cell) * gauge->options.sense_mohm +
                            gr_random_noise(&gauge->chip.wiring.random, gauge->options.noise_uv);
    const int32_t reading_uv = quantise_uv(sense_uv);
    if (gr_abs(sense_uv) > SENSE_RANGE_UV && gr_abs(lc_signed(value[LC_DYNAMIC_CURRENT])) <= SENSE_RANGE_UV) {
        gr_chip_report(&gauge->chip, LC_RULE_CURRENT_OUT_OF_RANGE, GR_NO_REGISTER, (int64_t)sense_uv);
    }
    lc_average(gauge, &sampler->average_uv, reading_uv, elapsed_s);
    value[LC_DYNAMIC_CURRENT] = (uint16_t)reading_uv;
    value[LC_AVERAGE_CURRENT] = (uint16_t)gr_round_into(sampler->average_uv, INT16_MIN, INT16_MAX);
}

void gr_lc_measure_all(lc_gauge *gauge, double elapsed_s) {
    gauge->ram.value[LC_CELL_VOLTAGE] = gr_lc_measure_mv(gauge);
    measure_temperatures(gauge);
    if (lc_is(gauge, LC_205F)) measure_current(gauge, elapsed_s);
}
