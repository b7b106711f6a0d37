/* Watches how the host uses the gauge. Nothing here changes what the gauge does. */
#include "lc709205f/gauge.h"

/* Time enough to finish one round of reads, or to look at the result of a command. */
#define GRACE_NS GR_S
#define STALE_SAMPLE_NS (5 * GR_S)
#define STALE_TEMPERATURE_NS GR_MINUTE
#define OLD_STARTUP_SAMPLE_NS GR_MINUTE
#define SENSE_TOLERANCE 0.1
#define CLEAR_CURRENT_C 0.02

static bool is_set_up(const lc_gauge *gauge) {
    return gauge->ram.flow.apa_written && (gauge->ram.flow.entered_operational || !lc_is_asleep(gauge));
}

static bool is_initialized_set(const lc_gauge *gauge) {
    return gauge->ram.value[LC_BATTERY_STATUS] & LC_STATUS_INITIALIZED;
}

static bool is_within(const lc_gauge *gauge, gr_ns since_ns, gr_ns span_ns) {
    return since_ns != GR_NEVER && lc_now_ns(gauge) - since_ns <= span_ns;
}

/* A reset can fall between a host's look at INITIALIZED and its other reads. That is not the host's fault. */
static bool may_not_know_of_reset(lc_gauge *gauge) {
    lc_flow *flow = &gauge->ram.flow;
    if (flow->first_stale_read_ns == GR_NEVER) flow->first_stale_read_ns = lc_now_ns(gauge);
    return gauge->host_reads_status && !flow->status_read && is_within(gauge, flow->first_stale_read_ns, GRACE_NS);
}

static void check_read_before_setup(lc_gauge *gauge, const gr_register *row) {
    /* The "Before RSOC" section has the host try each command and read the result. */
    if (is_within(gauge, gauge->ram.flow.first_rsoc_command_ns, GRACE_NS)) return;

    const bool gauged = row->flags & LC_GAUGED;
    if (!gauge->was_set_up || lc_is(gauge, LC_203F)) {
        if (gauged)
            gr_chip_report(&gauge->chip, gauge->was_set_up ? LC_RULE_RESET_UNNOTICED : LC_RULE_NOT_INITIALISED,
                           row->code, 0);
        return;
    }
    /* A fresh start-up sample is a true voltage, and a host may want it to choose its settings. */
    const bool fresh = !gauged && is_within(gauge, gauge->reset_ns, STALE_SAMPLE_NS);
    if (!fresh && !may_not_know_of_reset(gauge)) gr_chip_report(&gauge->chip, LC_RULE_NOT_REINITIALISED, row->code, 0);
}

static double temperature_error_c(const lc_gauge *gauge) {
    const gr_register *row = gauge->row[LC_CELL_TEMPERATURE];
    const double best = gr_clamp(LC_ZERO_C + 10 * gauge->chip.wiring.cell->options.temp_c, row->min, row->max);
    return gr_abs(gauge->ram.value[LC_CELL_TEMPERATURE] - best) / 10;
}

static void check_freshness(lc_gauge *gauge, const gr_register *row) {
    const lc_sampler *sampler = &gauge->ram.sampler;
    const bool gauged = row->flags & LC_GAUGED;
    if (gauged && lc_now_ns(gauge) < gauge->ram.flow.rsoc_ready_ns)
        gr_chip_report(&gauge->chip, LC_RULE_RSOC_NOT_READY, row->code, 0);
    if (gauged && (!is_set_up(gauge) || is_within(gauge, gauge->ram.flow.rsoc_command_ns, GRACE_NS))) return;

    const bool sampling = !lc_is_asleep(gauge) && sampler->readings_ns == sampler->last_sample_ns;
    const gr_ns age_ns = lc_now_ns(gauge) - sampler->readings_ns;
    if (!sampling && age_ns > STALE_SAMPLE_NS)
        gr_chip_report(&gauge->chip, LC_RULE_STALE_SAMPLE, row->code, (int64_t)(age_ns / GR_S));
}

/* The bench knows the board, so it can tell when a setting describes another one. */
static void check_settings(lc_gauge *gauge, const gr_register *row) {
    const lc_flow *flow = &gauge->ram.flow;
    gr_chip *chip = &gauge->chip;
    const double charge_mv = chip->wiring.cell->chemistry->charge_mv;
    const bool long_wrong = flow->temperature_wrong_since_ns != GR_NEVER &&
                            !is_within(gauge, flow->temperature_wrong_since_ns, STALE_TEMPERATURE_NS);
    if (is_initialized_set(gauge) && !is_within(gauge, flow->rsoc_command_ns, GRACE_NS))
        gr_chip_report(chip, LC_RULE_INITIALIZED_NOT_CLEARED, row->code, 0);
    if (charge_mv > 0 && charge_mv != lc_profile_of(gauge)->chemistry->charge_mv)
        gr_chip_report(chip, LC_RULE_WRONG_PROFILE, row->code, (int64_t)charge_mv);
    if (long_wrong && temperature_error_c(gauge) > 1)
        gr_chip_report(chip, LC_RULE_TEMPERATURE_STALE, row->code, gr_round_into(temperature_error_c(gauge), 0, 999));
}

static void check_sense_resistance(lc_gauge *gauge, int32_t code) {
    if (code != LC_FULL_CHARGE_CAPACITY && code != LC_REMAINING_CAPACITY && code != LC_STATE_OF_HEALTH) return;
    const double fitted = 10 * gauge->options.sense_mohm;
    if (gr_abs(gauge->ram.value[LC_SENSE_RESISTANCE] - fitted) > SENSE_TOLERANCE * fitted) {
        gr_chip_report(&gauge->chip, LC_RULE_WRONG_SENSE_RESISTANCE, code, gr_round_into(fitted, 0, UINT16_MAX));
    }
}

void gr_lc_flow_check_read(lc_gauge *gauge, const gr_register *row) {
    if (row->code == LC_BATTERY_STATUS) gauge->host_reads_status = gauge->ram.flow.status_read = true;
    check_sense_resistance(gauge, row->code);
    if (!(row->flags & LC_MEASURED)) return;

    check_freshness(gauge, row);
    if (!is_set_up(gauge)) check_read_before_setup(gauge, row);
    else if (row->flags & LC_GAUGED) check_settings(gauge, row);
}

static bool is_out_of_order(const lc_gauge *gauge, uint8_t code, uint16_t value) {
    if (!is_initialized_set(gauge)) return false;
    if (code == LC_POWER_MODE) return value == LC_OPERATIONAL && !gauge->ram.flow.apa_written;
    if (code == LC_BATTERY_STATUS) return !(value & LC_STATUS_INITIALIZED) && !gauge->ram.flow.entered_operational;
    return false;
}

void gr_lc_flow_check_write(lc_gauge *gauge, uint8_t code, uint16_t value) {
    lc_flow *flow = &gauge->ram.flow;
    if (is_out_of_order(gauge, code, value)) gr_chip_report(&gauge->chip, LC_RULE_STARTING_FLOW_ORDER, code, value);

    const bool uses_startup_sample = code == LC_PROFILE || code == LC_BEFORE_RSOC;
    if (uses_startup_sample && is_set_up(gauge) && !is_within(gauge, gauge->reset_ns, OLD_STARTUP_SAMPLE_NS)) {
        gr_chip_report(&gauge->chip, LC_RULE_RSOC_RESTARTED, code,
                       (int64_t)((lc_now_ns(gauge) - gauge->reset_ns) / GR_S));
    }
    if (uses_startup_sample || code == LC_INITIAL_RSOC || code == LC_RSOC) flow->rsoc_command_ns = lc_now_ns(gauge);
    if (flow->first_rsoc_command_ns == GR_NEVER) flow->first_rsoc_command_ns = flow->rsoc_command_ns;
    if (code == LC_INITIAL_RSOC) flow->rsoc_ready_ns = lc_now_ns(gauge) + LC_INITIAL_RSOC_NS;
    if (code == LC_PROFILE && lc_is(gauge, LC_203F))
        flow->rsoc_ready_ns = lc_now_ns(gauge) + (gr_ns)gauge->options.init_time;
    if (code == LC_APA) flow->apa_written = true;
    if (code == LC_POWER_MODE && (value == LC_OPERATIONAL || !lc_is_asleep(gauge))) flow->entered_operational = true;
    if (is_set_up(gauge)) gauge->was_set_up = true;
}

void gr_lc_flow_check_sample(lc_gauge *gauge) {
    lc_flow *flow = &gauge->ram.flow;
    const uint16_t *value = gauge->ram.value;
    if ((value[LC_STATUS_BIT] & LC_TSENSE1_ON) || temperature_error_c(gauge) <= 1)
        flow->temperature_wrong_since_ns = GR_NEVER;
    else if (flow->temperature_wrong_since_ns == GR_NEVER) flow->temperature_wrong_since_ns = lc_now_ns(gauge);

    const gr_cell *cell = gauge->chip.wiring.cell;
    const double rate_c = gr_cell_current_ma(cell) / cell->options.capacity_mah;
    const bool opposed = (value[LC_CURRENT_DIRECTION] == LC_CHARGE_MODE && rate_c < -CLEAR_CURRENT_C) ||
                         (value[LC_CURRENT_DIRECTION] == LC_DISCHARGE_MODE && rate_c > CLEAR_CURRENT_C);
    if (opposed && !flow->direction_opposed)
        gr_chip_report(&gauge->chip, LC_RULE_DIRECTION_MISMATCH, LC_CURRENT_DIRECTION, 0);
    flow->direction_opposed = opposed;
}
