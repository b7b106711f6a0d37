/* The analogue inputs, with the board's errors and the calibration that removes them. */
#include "bq35100/gauge.h"
#include "cell/thermistor.h"

#define SENSE_RANGE_UV 125000.0
#define OFFSET_SCALE 16 /* stored offsets are in sixteenths of a count */
#define BAT_RANGE_MV 5000
#define VIN_RANGE_MV 1000
#define VIN_COUNTS 32768
#define IDLE_MA 0.1

static const gr_thermistor semitec_103at = {10000, 3435};

static double internal_offset_counts(const bq_gauge *gauge) {
    return BQ_TYPICAL_OFFSET_COUNTS + gauge->options.cc_offset_error_uv / BQ_UV_PER_COUNT;
}

double gr_bq_raw_counts(const bq_gauge *gauge) {
    const bq_options *options = &gauge->options;
    const double sense_uv =
        gr_cell_current_ma(gauge->chip.wiring.cell) * options->sense_mohm * (1 + options->current_gain_error_pct / 100);
    return gr_clamp(sense_uv + options->board_offset_error_uv, -SENSE_RANGE_UV, SENSE_RANGE_UV) / BQ_UV_PER_COUNT +
           internal_offset_counts(gauge);
}

static double input_mv(const bq_gauge *gauge, double true_mv) {
    const bq_options *options = &gauge->options;
    if (!bq_config(gauge, BQ_EXTVCELL)) return true_mv + options->voltage_error_mv;
    return true_mv / options->divider_ratio * (1 + options->divider_error_pct / 100);
}

/* Millivolts on BAT, or counts on VIN. */
static int32_t raw_voltage(const bq_gauge *gauge, double true_mv) {
    if (!bq_config(gauge, BQ_EXTVCELL)) return gr_round_into(input_mv(gauge, true_mv), 0, BAT_RANGE_MV);
    return gr_round_into(input_mv(gauge, true_mv) * VIN_COUNTS / VIN_RANGE_MV, 0, VIN_COUNTS - 1);
}

static uint16_t calibrated_mv(const bq_gauge *gauge, int32_t raw) {
    const double voltage_mv = bq_config(gauge, BQ_EXTVCELL) ? raw * gr_bq_get(gauge, BQ_DF_VIN_GAIN) / 65536
                                                            : raw + gr_bq_get(gauge, BQ_DF_PACK_V_OFFSET);
    return (uint16_t)gr_round_into(voltage_mv, 0, UINT16_MAX);
}

double gr_bq_pack_mv(const bq_gauge *gauge, double true_mv) {
    return calibrated_mv(gauge, raw_voltage(gauge, true_mv));
}

static void measure_voltage(bq_gauge *gauge) {
    bq_readings *readings = &gauge->ram.readings;
    const double true_mv = gr_cell_voltage_mv(gauge->chip.wiring.cell) +
                           gr_random_noise(&gauge->chip.wiring.random, gauge->options.noise_mv);
    const bool over_range = input_mv(gauge, true_mv) > (bq_config(gauge, BQ_EXTVCELL) ? VIN_RANGE_MV : BAT_RANGE_MV);
    if (over_range && !readings->over_range) bq_report(gauge, BQ_RULE_INPUT_OVER_RANGE, input_mv(gauge, true_mv));
    readings->over_range = over_range;

    const int32_t raw = raw_voltage(gauge, true_mv);
    readings->voltage_mv = calibrated_mv(gauge, raw);
    if (bq_status(gauge, BQ_CAL_MODE)) gauge->ram.calibration.voltage = (uint16_t)raw;
}

/* The small addition keeps 25 C, which is exactly half-way, from rounding down by accident. */
static uint16_t tenths_of_k(double temp_c) {
    return (uint16_t)gr_round_into(10 * temp_c + BQ_ZERO_C_DK + 1e-6, 0, INT16_MAX);
}

static void measure_temperatures(bq_gauge *gauge) {
    bq_readings *readings = &gauge->ram.readings;
    const gr_cell *cell = gauge->chip.wiring.cell;
    const double die_c =
        gr_option_or(gauge->options.die_temp_c, cell->options.temp_c) + gauge->options.die_temp_error_c;
    double raw_c = die_c;
    readings->temperature = readings->die_temperature =
        tenths_of_k(die_c + gr_bq_get(gauge, BQ_DF_INT_TEMP_OFFSET) / 10);

    if (bq_config(gauge, BQ_TEMPS)) {
        raw_c = gr_clamp(gr_thermistor_temp_c(semitec_103at, cell->thermistor_ohm), -60, 150) +
                gauge->options.thermistor_error_c;
        readings->temperature = tenths_of_k(raw_c + gr_bq_get(gauge, BQ_DF_EXT_TEMP_OFFSET) / 10);
    }
    if (bq_config(gauge, BQ_WRTEMP)) readings->temperature = readings->host_temperature;
    if (bq_status(gauge, BQ_CAL_MODE)) gauge->ram.calibration.temperature = tenths_of_k(raw_c);
}

void gr_bq_measure(bq_gauge *gauge) {
    gauge->ram.readings.taken_ns = bq_now_ns(gauge);
    gauge->ram.readings.discharging = -gr_cell_current_ma(gauge->chip.wiring.cell) >= gauge->options.dsg_threshold_ma;
    measure_voltage(gauge);
    measure_temperatures(gauge);
    if (!bq_status(gauge, BQ_CAL_MODE)) return;
    gauge->ram.calibration.current_counts = (int16_t)gr_round_into(gr_bq_raw_counts(gauge), INT16_MIN, INT16_MAX);
    gauge->ram.calibration.count++;
}

/* CC_OFFSET shorts the input inside the chip. BOARD_OFFSET takes whatever is left for offset, a load included. */
void gr_bq_finish_offset(void *context) {
    bq_gauge *gauge = context;
    gr_bq_input_changed(gauge);
    if (bq_status(gauge, BQ_CCA)) gr_bq_set(gauge, BQ_DF_CC_OFFSET, OFFSET_SCALE * internal_offset_counts(gauge));
    if (bq_status(gauge, BQ_BCA)) {
        const double load_ma = gr_cell_system_load_ma(gauge->chip.wiring.cell);
        if (gr_abs(load_ma) > IDLE_MA) bq_report(gauge, BQ_RULE_OFFSET_UNDER_LOAD, 1000 * load_ma);
        gr_bq_set(gauge, BQ_DF_BOARD_OFFSET,
                  OFFSET_SCALE * gr_bq_raw_counts(gauge) - gr_bq_get(gauge, BQ_DF_CC_OFFSET));
        gr_bq_save_value(gauge, BQ_DF_BOARD_OFFSET);
        gr_bq_commit(gauge);
    }
    bq_set_status(gauge, BQ_CCA | BQ_BCA, false);
    gr_bq_input_changed(gauge);
}
