#include "charging/stage.h"

#include "cell/thermistor.h"

#define INPUT_OHM 0.4 /* charging note, section 5.1 */
#define DROPOUT_MV 100
#define LOWEST_VBUS_MV 4200
#define HIGHEST_VBUS_MV 5750
#define HIGHEST_RATE_C 1.5

const char *const gr_port_names[] = {"none", "sdp", "cdp", "dcp", "ps2", "proprietary", NULL};

/* USB Battery Charging 1.2, with a standard port that has not enumerated. The last two are assumed. */
static const struct {
    double voltage_mv, limit_ma;
} sources[] = {
    [GR_PORT_NONE] = {0, 0},      [GR_PORT_SDP] = {5000, 100}, [GR_PORT_CDP] = {5000, 1500},
    [GR_PORT_DCP] = {5000, 1500}, [GR_PORT_PS2] = {5000, 275}, [GR_PORT_PROPRIETARY] = {5200, 1000},
};

void gr_stage_init(gr_stage *stage, gr_chip *chip, const gr_stage_options *options) {
    *stage = (gr_stage){.chip = chip, .options = options};
    gr_loads_add(&chip->wiring.cell->loads, &stage->output, false);
}

static double source_mv(const gr_stage_options *options) {
    if (options->port == GR_PORT_NONE || options->vbus_shorted != 0) return 0;
    return options->source_mv > 0 ? options->source_mv : sources[(int)options->port].voltage_mv;
}

static double source_limit_ma(const gr_stage_options *options) {
    return options->source_limit_ma > 0 ? options->source_limit_ma : sources[(int)options->port].limit_ma;
}

double gr_stage_vbus_mv(const gr_stage *stage) {
    return gr_max(source_mv(stage->options) - INPUT_OHM * gr_stage_current_ma(stage), 0);
}

static double target_mv(const gr_stage *stage) { return stage->set_mv * (1 + stage->options->voltage_error_pct / 100); }

static void check(gr_stage *stage, unsigned rule, bool broken, double value) {
    if (broken && !(stage->broken_rules >> rule & 1)) gr_chip_report(stage->chip, rule, GR_NO_REGISTER, (int64_t)value);
    stage->broken_rules = (stage->broken_rules & ~(1U << rule)) | (unsigned)broken << rule;
}

void gr_stage_regulate(gr_stage *stage, double set_mv, double set_ma) {
    const gr_stage_options *options = stage->options;
    gr_cell *cell = stage->chip->wiring.cell;
    const double input_mv = source_mv(options);
    const bool on = set_ma > 0 && input_mv > DROPOUT_MV;
    stage->set_mv = set_mv;
    stage->set_ma = set_ma;

    check(stage, GR_STAGE_RULE_VOLTAGE, on && set_mv > 1.005 * cell->chemistry->charge_mv * cell->options.series,
          set_mv);
    check(stage, GR_STAGE_RULE_CURRENT, on && set_ma > HIGHEST_RATE_C * cell->options.capacity_mah, set_ma);
    check(stage, GR_STAGE_RULE_SOURCE, on && set_ma > source_limit_ma(options), source_limit_ma(options));
    check(stage, GR_STAGE_RULE_VBUS, on && (input_mv < LOWEST_VBUS_MV || input_mv > HIGHEST_VBUS_MV), input_mv);

    const double current_ma =
        on ? gr_min(set_ma * (1 + options->current_error_pct / 100), source_limit_ma(options)) : 0;
    gr_cell_supply(cell, &stage->output, current_ma, on ? gr_min(target_mv(stage), input_mv - DROPOUT_MV) : 0);
}

bool gr_stage_is_in_cv(const gr_stage *stage) {
    return gr_stage_is_on(stage) && stage->output.supplied_ma < stage->output.source_ma &&
           stage->output.limit_mv >= target_mv(stage);
}

double gr_stage_thermistor_ohm(const gr_stage *stage) {
    const gr_cell *cell = stage->chip->wiring.cell;
    return cell->placement == GR_CELL_REMOVED ? GR_THERMISTOR_OPEN_OHM : cell->thermistor_ohm;
}
