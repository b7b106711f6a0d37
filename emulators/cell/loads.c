#include "cell/loads.h"

#include "sim/maths.h"

/* How far the current may stray before it is worked out again. */
#define RESISTOR_TOLERANCE 0.002
#define REGULATOR_TOLERANCE 0.02
#define FINEST_FEEDBACK_MV 0.01

static void start_pulse_phase(gr_loads *loads, bool in_pulse) {
    const gr_ns width_ns = (gr_ns)loads->options->pulse_width;
    loads->in_pulse = in_pulse;
    gr_timer_start(&loads->pulse_timer, in_pulse ? width_ns : (gr_ns)loads->options->pulse_period - width_ns);
}

static void pulse_edge(void *context) {
    gr_loads *loads = context;
    start_pulse_phase(loads, !loads->in_pulse);
    loads->on_pulse_edge(loads->context);
}

void gr_loads_restart_pulses(gr_loads *loads) {
    loads->in_pulse = false;
    gr_timer_stop(&loads->pulse_timer);
    if (loads->options->pulse_ma != 0) start_pulse_phase(loads, true);
}

void gr_loads_init(gr_loads *loads, gr_clock *clock, const gr_cell_options *options,
                   void (*on_pulse_edge)(void *context), void *context) {
    *loads = (gr_loads){.options = options, .on_pulse_edge = on_pulse_edge, .context = context};
    gr_timer_init(&loads->pulse_timer, clock, pulse_edge, loads);
    gr_loads_restart_pulses(loads);
}

void gr_loads_add(gr_loads *loads, gr_load *load, bool is_instrument) {
    *load = (gr_load){.is_instrument = is_instrument, .next = loads->added};
    loads->added = load;
}

static double siemens(double resistance_ohm) { return resistance_ohm > 0 ? 1 / resistance_ohm : 0; }

static gr_demand regulated(double current_ma, double series_ohm) {
    return (gr_demand){current_ma, gr_max(REGULATOR_TOLERANCE * gr_abs(current_ma) * series_ohm, FINEST_FEEDBACK_MV)};
}

/* The cell's current, given a constant current and a conductance across its terminals. */
static double shared_ma(double constant_ma, double conductance_s, double emf_mv, double series_ohm) {
    return (constant_ma - conductance_s * emf_mv) / (1 + conductance_s * series_ohm);
}

gr_demand gr_loads_demand(const gr_loads *loads, double emf_mv, double series_ohm) {
    const gr_cell_options *options = loads->options;
    const double pulse_ma = loads->in_pulse ? options->pulse_ma : 0;
    double constant_ma = 0 - options->load_ma - pulse_ma;
    double conductance_s = siemens(options->load_ohm);
    for (const gr_load *load = loads->added; load; load = load->next) {
        constant_ma -= load->current_ma;
        conductance_s += siemens(load->resistance_ohm);
    }
    gr_demand demand = {shared_ma(constant_ma, conductance_s, emf_mv, series_ohm), 0};
    if (conductance_s > 0) demand.feedback_mv = gr_max(RESISTOR_TOLERANCE * emf_mv, FINEST_FEEDBACK_MV);

    /* The limit can turn the charger down to nothing, but not the loads. */
    const double charger_ma = gr_max(-options->load_ma, 0) + gr_max(-pulse_ma, 0);
    if (charger_ma > 0 && options->charge_limit_mv > 0) {
        const double least_ma = shared_ma(constant_ma - charger_ma, conductance_s, emf_mv, series_ohm);
        demand = regulated(gr_clamp((options->charge_limit_mv - emf_mv) / series_ohm, least_ma, demand.current_ma),
                           series_ohm);
    }
    /* No load can pull the terminals below 0 V. */
    if (demand.current_ma * series_ohm < -emf_mv) return regulated(0 - emf_mv / series_ohm, series_ohm);
    return demand;
}

double gr_loads_instrument_ma(const gr_loads *loads) {
    double total_ma = 0;
    for (const gr_load *load = loads->added; load; load = load->next)
        total_ma += load->is_instrument ? load->current_ma : 0;
    return total_ma;
}
