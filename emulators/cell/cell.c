#include "cell/cell.h"

#include "cell/thermistor.h"

#define SECONDS_PER_YEAR (365.25 * 86400)
#define LOWEST_HEALTH_PCT 10.0

/* Assumed: a reversed cell is shorted by the diodes in the chips' pins. */
#define CLAMP_MV 700
#define CLAMP_OHM 0.5

#define NO_LOWEST_MV 1e9

/* Assumed: side reactions double for each 10 C. */
#define AGEING_ACTIVATION_K (-6400.0)

static double capacity_mah(const gr_cell *cell) { return cell->options.capacity_mah * cell->health_pct / 100; }

static double condition_factor(const gr_cell *cell, double charge_pct) {
    return gr_curve_at(&cell->chemistry->resistance_factor, charge_pct) * cell->temp_factor.resistance;
}

/* Lost electrode area takes capacity and conductance with it alike. */
static double total_ohm(const gr_cell *cell, double condition) {
    return cell->options.series * cell->options.resistance_mohm / 1000 * condition * 100 / cell->health_pct;
}

static double delivered_in_segment_mah(const gr_cell *cell) {
    return -cell->segment.current_ma * gr_ns_to_s(cell->clock->now_ns - cell->segment.start_ns) / 3600;
}

static void note_extremes(gr_cell_extremes *extremes, const gr_segment *segment, const gr_cell_levels *levels) {
    const double voltage_mv =
        gr_segment_emf_mv(segment, levels) + segment->current_ma * gr_segment_series_ohm(segment, levels);
    extremes->highest_mv = gr_max(extremes->highest_mv, voltage_mv);
    extremes->lowest_mv = gr_min(extremes->lowest_mv, voltage_mv);
    extremes->largest_charge_ma = gr_max(extremes->largest_charge_ma, segment->current_ma);
    extremes->largest_drain_ma = gr_max(extremes->largest_drain_ma, -segment->current_ma);
}

/* A segment that lasted no time did nothing to the cell. */
static gr_cell_extremes extremes_until(const gr_cell *cell, const gr_cell_levels *now) {
    gr_cell_extremes extremes = cell->extremes;
    if (cell->clock->now_ns == cell->segment.start_ns) return extremes;
    note_extremes(&extremes, &cell->segment, &cell->segment.start);
    note_extremes(&extremes, &cell->segment, now);
    const double delivered_mah = delivered_in_segment_mah(cell);
    *(delivered_mah > 0 ? &extremes.drained_mah : &extremes.charged_mah) += gr_abs(delivered_mah);
    return extremes;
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
    const gr_cell_levels levels = gr_segment_levels(segment, cell->clock->now_ns);
    cell->extremes = extremes_until(cell, &levels);
    segment->start = levels;
    segment->start_ns = cell->clock->now_ns;
}

/* One bit for each question that the protection and the chips ask of the voltage. */
static unsigned answers_after(const gr_cell *cell, gr_ns delay_ns) {
    const double voltage_mv = gr_segment_voltage_mv(&cell->segment, cell->segment.start_ns + delay_ns);
    unsigned answers = gr_protection_would_act(&cell->protection, voltage_mv, cell->segment.current_ma);
    for (const gr_cell_watch *watch = cell->watches; watch; watch = watch->next)
        answers = answers << 1 | (voltage_mv >= watch->level_mv);
    return answers;
}

/* Ends the segment early where one of those answers changes. */
static gr_ns until_next_decision(const gr_cell *cell, gr_ns length_ns) {
    const gr_protection *protection = &cell->protection;
    if (protection->pending) length_ns = gr_ns_min(length_ns, protection->trips_at_ns - cell->clock->now_ns);
    const unsigned present = answers_after(cell, 0);
    if (protection->tripped &&
        gr_protection_would_act(protection, gr_segment_voltage_mv(&cell->segment, cell->clock->now_ns), 0))
        return GR_MS;
    if (answers_after(cell, length_ns) == present) return length_ns;

    gr_ns unchanged_ns = 0;
    while (length_ns - unchanged_ns > GR_MS) {
        const gr_ns middle_ns = unchanged_ns + (length_ns - unchanged_ns) / 2;
        if (answers_after(cell, middle_ns) == present) unchanged_ns = middle_ns;
        else length_ns = middle_ns;
    }
    return length_ns;
}

static void plan_film(gr_cell *cell, double pct_per_h) {
    const gr_passivation *film = &cell->chemistry->passivation;
    if (film->resistance_ratio == 0) return;
    const double growth_per_s = cell->temp_factor.ageing / film->growth_time_s;
    const double wear_per_s = gr_max(-pct_per_h - 100 * film->least_rate_c, 0) / 3600 / film->breakdown_pct;
    cell->segment.film_time_constant_s = 1 / (growth_per_s + wear_per_s);
    cell->segment.settled_film = growth_per_s * cell->segment.film_time_constant_s;
}

static gr_demand demand_on(gr_cell *cell, double emf_mv, double series_ohm) {
    if (cell->placement == GR_CELL_INSERTED) return gr_loads_demand(&cell->loads, emf_mv, series_ohm);
    if (cell->placement == GR_CELL_REMOVED || emf_mv <= CLAMP_MV) return (gr_demand){0, 0};
    return (gr_demand){(CLAMP_MV - emf_mv) / (series_ohm + CLAMP_OHM), 10};
}

/* Sets the current, and returns the change in voltage that calls for a new one. */
static double plan_current(gr_cell *cell, double emf_mv) {
    gr_segment *segment = &cell->segment;
    const double series_ohm = gr_segment_series_ohm(segment, &segment->start);
    const gr_demand wanted = demand_on(cell, emf_mv, series_ohm);
    segment->current_ma =
        gr_protection_update(&cell->protection, cell->clock->now_ns, emf_mv, series_ohm, wanted.current_ma);

    const bool blocked = gr_protection_cuts_output(&cell->protection) || segment->current_ma != wanted.current_ma;
    cell->floating_mv = blocked || cell->placement != GR_CELL_INSERTED ? gr_loads_floating_mv(&cell->loads) : GR_UNSET;
    if (cell->placement == GR_CELL_REVERSED && !blocked) cell->floating_mv = 0;
    /* With its charge switch open, the pack can still hold the terminals up. */
    if (cell->protection.tripped == GR_TRIP_OVER_VOLTAGE && cell->floating_mv < emf_mv) cell->floating_mv = GR_UNSET;
    return wanted.feedback_mv;
}

static double leak_pct_per_s(const gr_cell *cell, double emf_mv) {
    if (cell->segment.start.charge_pct <= cell->chemistry->ocv_mv.points[0].x) return 0;
    const double short_ma = cell->options.internal_short_ohm > 0 ? emf_mv / cell->options.internal_short_ohm : 0;
    return cell->options.self_discharge_pct_per_year * cell->temp_factor.ageing / SECONDS_PER_YEAR +
           100 * short_ma / capacity_mah(cell) / 3600;
}

static void open_segment(gr_cell *cell) {
    const gr_chemistry *chemistry = cell->chemistry;
    gr_segment *segment = &cell->segment;
    const double condition = condition_factor(cell, segment->start.charge_pct);
    const double rc_condition = chemistry->rc_is_fixed ? cell->temp_factor.resistance : condition;
    const double rc_base_ohm = total_ohm(cell, rc_condition);
    const double emf_mv = gr_segment_emf_mv(segment, &segment->start);

    segment->series_ohm = total_ohm(cell, condition);
    for (size_t i = 0; i < GR_CELL_RC_COUNT; i++) segment->series_ohm -= rc_base_ohm * chemistry->rc[i].share;
    segment->full_film_ohm = total_ohm(cell, cell->temp_factor.resistance) * chemistry->passivation.resistance_ratio;
    const double feedback_mv = plan_current(cell, emf_mv);

    const double pct_per_h = 100 * segment->current_ma / capacity_mah(cell);
    segment->charge_pct_per_s = pct_per_h / 3600 - leak_pct_per_s(cell, emf_mv);
    segment->settled_lead_pct = pct_per_h * chemistry->diffusion_lag_h * cell->temp_factor.diffusion;
    for (size_t i = 0; i < GR_CELL_RC_COUNT; i++) {
        segment->settled_rc_mv[i] = segment->current_ma * rc_base_ohm * chemistry->rc[i].share;
        segment->rc_time_constant_s[i] = chemistry->rc[i].time_constant_s * rc_condition;
    }
    plan_film(cell, pct_per_h);

    gr_timer_start(&cell->segment_timer, until_next_decision(cell, gr_segment_length_ns(segment, feedback_mv)));
    gr_listener_notify_all(cell->on_change);
}

static void next_segment(void *context) {
    close_segment(context);
    open_segment(context);
}

static double thermistor_ohm(const gr_cell_options *options) {
    if (options->thermistor == GR_THERMISTOR_OPEN) return GR_THERMISTOR_OPEN_OHM;
    if (options->thermistor == GR_THERMISTOR_SHORTED) return 0;
    return gr_thermistor_ohm((gr_thermistor){options->thermistor_r25_ohm, options->thermistor_b_k}, options->temp_c);
}

static void apply_options(gr_cell *cell) {
    gr_cell_options *options = &cell->options;
    cell->segment.ocv_shift_mv = cell->chemistry->ocv_mv_per_k * (options->temp_c - 25);
    if (gr_option_is_set(options->ocv_mv))
        options->soc_pct =
            gr_curve_inverse(&cell->chemistry->ocv_mv, options->ocv_mv / options->series - cell->segment.ocv_shift_mv);
    if (gr_option_is_set(options->soc_pct)) {
        cell->segment.start = (gr_cell_levels){.charge_pct = options->soc_pct, .film = cell->segment.start.film};
        gr_protection_release(&cell->protection);
    }
    cell->health_pct = gr_option_or(options->health_pct, cell->health_pct);
    if (gr_option_is_set(options->passivation_pct)) cell->segment.start.film = options->passivation_pct / 100;
    options->soc_pct = options->health_pct = options->passivation_pct = options->ocv_mv = GR_UNSET;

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
    fill(&options->over_voltage_mv, options->series * (chemistry->charge_mv + 100));
    fill(&options->under_voltage_mv, options->series * 2500);
    fill(&options->thermistor_b_k, chemistry->thermistor_b_k);
    fill(&options->over_current_ma, gr_max(3 * options->capacity_mah, 4000));
}

void gr_cell_init(gr_cell *cell, gr_clock *clock, const gr_chemistry *chemistry, const gr_cell_options *options) {
    *cell = (gr_cell){
        .clock = clock,
        .chemistry = chemistry,
        .options = *options,
        .segment = {.ocv_mv = &chemistry->ocv_mv,
                    .series_count = options->series,
                    .start_ns = clock->now_ns,
                    .start = {.charge_pct = 100}},
        .health_pct = 100,
        .placement = GR_CELL_INSERTED,
        .extremes = {.lowest_mv = NO_LOWEST_MV},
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
    gr_loads_init(&cell->loads, clock, &cell->options, next_segment, cell);
    apply_options(cell);
}

void gr_cell_configure(gr_cell *cell, const gr_cell_options *options) {
    const bool pulses_changed = options->pulse_ma != cell->options.pulse_ma ||
                                options->pulse_width != cell->options.pulse_width ||
                                options->pulse_period != cell->options.pulse_period;
    close_segment(cell);
    cell->options = *options;
    if (pulses_changed) gr_loads_restart_pulses(&cell->loads);
    apply_options(cell);
}

void gr_cell_draw(gr_cell *cell, gr_load *load, double current_ma, double resistance_ohm) {
    if (load->current_ma == current_ma && load->resistance_ohm == resistance_ohm) return;
    load->current_ma = current_ma;
    load->resistance_ohm = resistance_ohm;
    next_segment(cell);
}

void gr_cell_add_watch(gr_cell *cell, gr_cell_watch *watch, double level_mv) {
    *watch = (gr_cell_watch){level_mv, cell->watches};
    cell->watches = watch;
    next_segment(cell);
}

void gr_cell_force(gr_cell *cell, double voltage_mv) {
    cell->forced_mv = voltage_mv;
    gr_listener_notify_all(cell->on_change);
}

void gr_cell_supply(gr_cell *cell, gr_load *charger, double source_ma, double limit_mv) {
    if (charger->source_ma == source_ma && charger->limit_mv == limit_mv) return;
    charger->source_ma = source_ma;
    charger->limit_mv = limit_mv;
    next_segment(cell);
}

gr_cell_extremes gr_cell_get_extremes(const gr_cell *cell) {
    const gr_cell_levels levels = gr_segment_levels(&cell->segment, cell->clock->now_ns);
    gr_cell_extremes extremes = extremes_until(cell, &levels);
    note_extremes(&extremes, &cell->segment, &levels);
    return extremes;
}

void gr_cell_reset_extremes(gr_cell *cell) {
    next_segment(cell);
    cell->extremes = (gr_cell_extremes){.lowest_mv = NO_LOWEST_MV};
}

void gr_cell_place(gr_cell *cell, gr_placement placement) {
    if (placement == cell->placement) return;
    cell->placement = placement;
    gr_protection_release(&cell->protection);
    next_segment(cell);
}

double gr_cell_voltage_after_mv(const gr_cell *cell, gr_ns delay_ns) {
    if (cell->placement == GR_CELL_INSERTED && gr_option_is_set(cell->forced_mv)) return cell->forced_mv;
    if (gr_option_is_set(cell->floating_mv)) return cell->floating_mv;
    return gr_segment_voltage_mv(&cell->segment, cell->clock->now_ns + delay_ns);
}

gr_cell_state gr_cell_get_state(const gr_cell *cell) {
    const gr_cell_levels levels = gr_segment_levels(&cell->segment, cell->clock->now_ns);
    const double charge_pct = levels.charge_pct;
    return (gr_cell_state){
        .voltage_mv = gr_cell_voltage_mv(cell),
        .current_ma = gr_cell_current_ma(cell),
        .soc_pct = gr_clamp(charge_pct, 0, 100),
        .temp_c = cell->options.temp_c,
        .ocv_mv = gr_segment_ocv_mv(&cell->segment, charge_pct),
        .passivation_pct = cell->segment.full_film_ohm > 0 ? 100 * levels.film : 0,
        .capacity_mah = capacity_mah(cell),
        .health_pct = cell->health_pct,
        .resistance_mohm =
            1000 * (total_ohm(cell, condition_factor(cell, charge_pct)) + levels.film * cell->segment.full_film_ohm),
        .delivered_mah = cell->delivered_mah + delivered_in_segment_mah(cell),
    };
}
