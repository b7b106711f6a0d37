#include "cell/cell.h"

#include "cell/thermistor.h"

#define SECONDS_PER_YEAR (365.25 * 86400)
#define VOLTAGE_TOLERANCE_MV 5.0
#define FINEST_TOLERANCE_MV 0.01
#define CURRENT_TOLERANCE 0.02
#define LOWEST_HEALTH_PCT 10.0

/* Assumed: side reactions double for each 10 C. */
#define AGEING_ACTIVATION_K (-6400.0)

static double capacity_mah(const gr_cell *cell) { return cell->options.capacity_mah * cell->health_pct / 100; }

static double condition_factor(const gr_cell *cell, double charge_pct) {
    return gr_curve_at(&cell->chemistry->resistance_factor, charge_pct) * cell->temp_factor.resistance;
}

/* Lost electrode area takes capacity and conductance with it alike. */
static double total_ohm(const gr_cell *cell, double condition) {
    return cell->options.resistance_mohm / 1000 * condition * 100 / cell->health_pct;
}

static double delivered_in_segment_mah(const gr_cell *cell) {
    return -cell->segment.current_ma * gr_ns_to_s(cell->clock->now_ns - cell->segment.start_ns) / 3600;
}

/* Brings the books up to now. Call it before changing anything that the running segment was planned on. */
static void close_segment(gr_cell *cell) {
    gr_segment *segment = &cell->segment;
    const gr_cell_options *options = &cell->options;
    const double elapsed_years = gr_ns_to_s(cell->clock->now_ns - segment->start_ns) / SECONDS_PER_YEAR;
    const double delivered_mah = delivered_in_segment_mah(cell);
    const double fade_pct = options->calendar_fade_pct_per_year * cell->temp_factor.ageing * elapsed_years +
                            options->fade_pct_per_cycle * gr_max(delivered_mah, 0) / capacity_mah(cell);

    cell->health_pct = gr_max(cell->health_pct - fade_pct, LOWEST_HEALTH_PCT);
    cell->delivered_mah += delivered_mah;
    segment->start = gr_segment_levels(segment, cell->clock->now_ns);
    segment->start_ns = cell->clock->now_ns;
}

typedef struct {
    double current_ma;
    double loop_ohm; /* how the current answers a change in the cell's voltage; 0 if it does not */
} demand;

static demand loads_demand(const gr_cell *cell, double emf_mv, double series_ohm) {
    const gr_cell_options *options = &cell->options;
    if (!cell->inserted) return (demand){0, 0};

    demand result = {0 - options->load_ma - (cell->in_pulse ? options->pulse_ma : 0), 0};
    if (options->load_ohm > 0) {
        result.loop_ohm = options->load_ohm + series_ohm;
        result.current_ma = (result.current_ma * options->load_ohm - emf_mv) / result.loop_ohm;
    }
    if (result.current_ma > 0 && options->charge_limit_mv > 0) {
        return (demand){gr_clamp((options->charge_limit_mv - emf_mv) / series_ohm, 0, result.current_ma), series_ohm};
    }
    /* No load can pull the terminals below 0 V. */
    if (result.current_ma * series_ohm < -emf_mv) return (demand){0 - emf_mv / series_ohm, series_ohm};
    return result;
}

static bool breaches_after(const gr_cell *cell, gr_ns delay_ns) {
    const double voltage_mv = gr_segment_voltage_mv(&cell->segment, cell->segment.start_ns + delay_ns);
    return gr_protection_breach(&cell->protection, voltage_mv, cell->segment.current_ma) != GR_TRIP_NONE;
}

/* Ends the segment early where the protection has something to decide. */
static gr_ns until_protection_acts(const gr_cell *cell, gr_ns length_ns) {
    const gr_protection *protection = &cell->protection;
    if (protection->pending) return gr_ns_min(length_ns, protection->trips_at_ns - cell->clock->now_ns);
    if (!protection->fitted || protection->tripped || !breaches_after(cell, length_ns)) return length_ns;

    gr_ns safe_ns = 0;
    while (length_ns - safe_ns > GR_MS) {
        const gr_ns middle_ns = safe_ns + (length_ns - safe_ns) / 2;
        if (breaches_after(cell, middle_ns)) length_ns = middle_ns;
        else safe_ns = middle_ns;
    }
    return length_ns;
}

static void open_segment(gr_cell *cell) {
    const gr_chemistry *chemistry = cell->chemistry;
    gr_segment *segment = &cell->segment;
    const double condition = condition_factor(cell, segment->start.charge_pct);
    const double resistance_ohm = total_ohm(cell, condition);
    const double emf_mv = gr_segment_emf_mv(segment, &segment->start);

    segment->series_ohm = resistance_ohm;
    for (size_t i = 0; i < GR_CELL_RC_COUNT; i++) segment->series_ohm -= resistance_ohm * chemistry->rc[i].share;

    const demand wanted = loads_demand(cell, emf_mv, segment->series_ohm);
    segment->current_ma =
        gr_protection_update(&cell->protection, cell->clock->now_ns, emf_mv, segment->series_ohm, wanted.current_ma);

    const double pct_per_h = 100 * segment->current_ma / capacity_mah(cell);
    const bool exhausted = segment->start.charge_pct <= chemistry->ocv_mv.points[0].x;
    const double leak_pct_per_year =
        exhausted ? 0 : cell->options.self_discharge_pct_per_year * cell->temp_factor.ageing;
    segment->charge_pct_per_s = pct_per_h / 3600 - leak_pct_per_year / SECONDS_PER_YEAR;
    segment->settled_lead_pct = pct_per_h * chemistry->diffusion_lag_h * cell->temp_factor.diffusion;
    for (size_t i = 0; i < GR_CELL_RC_COUNT; i++) {
        segment->settled_rc_mv[i] = segment->current_ma * resistance_ohm * chemistry->rc[i].share;
        segment->rc_time_constant_s[i] = chemistry->rc[i].time_constant_s * condition;
    }

    const bool follows_voltage = wanted.loop_ohm > 0;
    const double tolerance_mv = follows_voltage
                                    ? gr_clamp(CURRENT_TOLERANCE * gr_abs(wanted.current_ma) * wanted.loop_ohm,
                                               FINEST_TOLERANCE_MV, VOLTAGE_TOLERANCE_MV)
                                    : VOLTAGE_TOLERANCE_MV;
    gr_timer_start(&cell->segment_timer,
                   until_protection_acts(cell, gr_segment_length_ns(segment, tolerance_mv, follows_voltage)));
    gr_listener_notify_all(cell->on_change);
}

static void next_segment(void *context) {
    close_segment(context);
    open_segment(context);
}

static void start_pulse_phase(gr_cell *cell, bool in_pulse) {
    const gr_ns width_ns = (gr_ns)cell->options.pulse_width;
    cell->in_pulse = in_pulse;
    gr_timer_start(&cell->pulse_timer, in_pulse ? width_ns : (gr_ns)cell->options.pulse_period - width_ns);
}

static void pulse_edge(void *context) {
    gr_cell *cell = context;
    start_pulse_phase(cell, !cell->in_pulse);
    next_segment(cell);
}

static void restart_pulses(gr_cell *cell) {
    cell->in_pulse = false;
    gr_timer_stop(&cell->pulse_timer);
    if (cell->options.pulse_ma != 0) start_pulse_phase(cell, true);
}

static double thermistor_ohm(const gr_cell_options *options) {
    if (options->thermistor == GR_THERMISTOR_OPEN) return GR_THERMISTOR_OPEN_OHM;
    if (options->thermistor == GR_THERMISTOR_SHORTED) return 0;
    return gr_thermistor_ohm((gr_thermistor){options->thermistor_r25_ohm, options->thermistor_b_k}, options->temp_c);
}

static void apply_options(gr_cell *cell) {
    gr_cell_options *options = &cell->options;
    if (gr_option_is_set(options->soc_pct)) {
        cell->segment.start = (gr_cell_levels){.charge_pct = options->soc_pct};
        gr_protection_release(&cell->protection);
    }
    cell->health_pct = gr_option_or(options->health_pct, cell->health_pct);
    options->soc_pct = options->health_pct = GR_UNSET;

    cell->temp_factor.resistance = gr_arrhenius(cell->chemistry->resistance_activation_k, options->temp_c);
    cell->temp_factor.diffusion = gr_arrhenius(cell->chemistry->diffusion_activation_k, options->temp_c);
    cell->temp_factor.ageing = gr_arrhenius(AGEING_ACTIVATION_K, options->temp_c);
    cell->thermistor_ohm = thermistor_ohm(options);
    open_segment(cell);
}

static void fill(double *option, double fallback) { *option = gr_option_or(*option, fallback); }

static void fill_from_chemistry(gr_cell_options *options, const gr_chemistry *chemistry) {
    fill(&options->capacity_mah, chemistry->typical_capacity_mah);
    fill(&options->resistance_mohm,
         1e6 * gr_curve_at(&chemistry->typical_ohm_ah, options->capacity_mah) / options->capacity_mah);
    fill(&options->self_discharge_pct_per_year, chemistry->self_discharge_pct_per_year);
    fill(&options->calendar_fade_pct_per_year, chemistry->calendar_fade_pct_per_year);
    fill(&options->fade_pct_per_cycle, chemistry->fade_pct_per_cycle);
    fill(&options->protection, chemistry->charge_mv > 0);
    fill(&options->over_voltage_mv, chemistry->charge_mv + 100);
    fill(&options->over_current_ma, gr_max(3 * options->capacity_mah, 4000));
}

void gr_cell_init(gr_cell *cell, gr_clock *clock, const gr_chemistry *chemistry, const gr_cell_options *options) {
    *cell = (gr_cell){
        .clock = clock,
        .chemistry = chemistry,
        .options = *options,
        .segment = {.ocv_mv = &chemistry->ocv_mv, .start_ns = clock->now_ns, .start = {.charge_pct = 100}},
        .health_pct = 100,
        .inserted = true,
        .forced_mv = GR_UNSET,
    };
    fill_from_chemistry(&cell->options, chemistry);
    cell->protection = (gr_protection){
        .fitted = cell->options.protection != 0,
        .over_voltage_mv = cell->options.over_voltage_mv,
        .under_voltage_mv = cell->options.under_voltage_mv,
        .over_current_ma = cell->options.over_current_ma,
    };
    gr_timer_init(&cell->segment_timer, clock, next_segment, cell);
    gr_timer_init(&cell->pulse_timer, clock, pulse_edge, cell);
    restart_pulses(cell);
    apply_options(cell);
}

void gr_cell_configure(gr_cell *cell, const gr_cell_options *options) {
    const bool pulses_changed = options->pulse_ma != cell->options.pulse_ma ||
                                options->pulse_width != cell->options.pulse_width ||
                                options->pulse_period != cell->options.pulse_period;
    close_segment(cell);
    cell->options = *options;
    if (pulses_changed) restart_pulses(cell);
    apply_options(cell);
}

void gr_cell_force(gr_cell *cell, double voltage_mv) {
    cell->forced_mv = voltage_mv;
    gr_listener_notify_all(cell->on_change);
}

void gr_cell_set_inserted(gr_cell *cell, bool inserted) {
    if (inserted == cell->inserted) return;
    cell->inserted = inserted;
    gr_protection_release(&cell->protection);
    next_segment(cell);
}

double gr_cell_voltage_after_mv(const gr_cell *cell, gr_ns delay_ns) {
    if (!cell->inserted) return 0;
    if (gr_option_is_set(cell->forced_mv)) return cell->forced_mv;
    if (gr_protection_cuts_output(&cell->protection)) return 0;
    return gr_segment_voltage_mv(&cell->segment, cell->clock->now_ns + delay_ns);
}

gr_cell_state gr_cell_get_state(const gr_cell *cell) {
    const double charge_pct = gr_segment_levels(&cell->segment, cell->clock->now_ns).charge_pct;
    return (gr_cell_state){
        .voltage_mv = gr_cell_voltage_mv(cell),
        .current_ma = gr_cell_current_ma(cell),
        .soc_pct = gr_clamp(charge_pct, 0, 100),
        .temp_c = cell->options.temp_c,
        .ocv_mv = gr_curve_at(cell->segment.ocv_mv, charge_pct),
        .capacity_mah = capacity_mah(cell),
        .health_pct = cell->health_pct,
        .resistance_mohm = 1000 * total_ohm(cell, condition_factor(cell, charge_pct)),
        .delivered_mah = cell->delivered_mah + delivered_in_segment_mah(cell),
    };
}
