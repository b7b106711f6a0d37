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
    loads->on_change(loads->context);
}

void gr_loads_restart_pulses(gr_loads *loads) {
    loads->in_pulse = false;
    gr_timer_stop(&loads->pulse_timer);
    if (loads->options->pulse_ma != 0) start_pulse_phase(loads, true);
}

static void start_step(gr_loads *loads, size_t index) {
    loads->step_index = index == loads->step_count && loads->repeats ? 0 : index;
    if (loads->step_index < loads->step_count)
        gr_timer_start(&loads->step_timer, loads->steps[loads->step_index].duration_ns);
    else gr_timer_stop(&loads->step_timer);
    loads->on_change(loads->context);
}

static void next_step(void *context) { start_step(context, ((gr_loads *)context)->step_index + 1); }

void gr_loads_play(gr_loads *loads, const gr_load_step *steps, size_t count, bool repeats) {
    loads->steps = steps;
    loads->step_count = count;
    loads->repeats = repeats;
    start_step(loads, 0);
}

void gr_loads_init(gr_loads *loads, gr_clock *clock, const gr_cell_options *options, void (*on_change)(void *context),
                   void *context) {
    *loads = (gr_loads){.options = options, .on_change = on_change, .context = context};
    gr_timer_init(&loads->pulse_timer, clock, pulse_edge, loads);
    gr_timer_init(&loads->step_timer, clock, next_step, loads);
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

typedef struct {
    double constant_ma; /* charging is positive */
    double conductance_s;
} network;

static double pulse_ma(const gr_loads *loads) { return loads->in_pulse ? loads->options->pulse_ma : 0; }

/* Everything but the chargers. A negative load in the options counts as one. */
static network passive_network(const gr_loads *loads) {
    const double played_ma = loads->step_index < loads->step_count ? loads->steps[loads->step_index].current_ma : 0;
    network total = {0 - gr_max(loads->options->load_ma, 0) - gr_max(pulse_ma(loads), 0) - played_ma,
                     siemens(loads->options->load_ohm)};
    for (const gr_load *load = loads->added; load; load = load->next) {
        total.constant_ma -= load->current_ma;
        total.conductance_s += siemens(load->resistance_ohm);
    }
    return total;
}

/* Adds a charger to the network, turned down as far as its limit needs. Returns what it supplies. */
static double add_charger(network *net, gr_demand *demand, double source_ma, double limit_mv, double emf_mv,
                          double series_ohm) {
    if (source_ma <= 0) return 0;
    double supplied_ma = source_ma;
    if (limit_mv > 0) {
        const double at_limit_ma = (limit_mv - emf_mv) / series_ohm;
        supplied_ma = gr_clamp(at_limit_ma + net->conductance_s * limit_mv - net->constant_ma, 0, source_ma);
        const double headroom_mv =
            gr_abs(limit_mv - emf_mv -
                   series_ohm * shared_ma(net->constant_ma + supplied_ma, net->conductance_s, emf_mv, series_ohm));
        const double feedback_mv = gr_max(regulated(at_limit_ma, series_ohm).feedback_mv, headroom_mv / 4);
        demand->feedback_mv = demand->feedback_mv > 0 ? gr_min(demand->feedback_mv, feedback_mv) : feedback_mv;
    }
    net->constant_ma += supplied_ma;
    return supplied_ma;
}

gr_demand gr_loads_demand(gr_loads *loads, double emf_mv, double series_ohm) {
    network net = passive_network(loads);
    gr_demand demand = {0, net.conductance_s > 0 ? gr_max(RESISTOR_TOLERANCE * emf_mv, FINEST_FEEDBACK_MV) : 0};
    const double own_source_ma = gr_max(-loads->options->load_ma, 0) + gr_max(-pulse_ma(loads), 0);
    add_charger(&net, &demand, own_source_ma, loads->options->charge_limit_mv, emf_mv, series_ohm);
    for (gr_load *load = loads->added; load; load = load->next)
        load->supplied_ma = add_charger(&net, &demand, load->source_ma, load->limit_mv, emf_mv, series_ohm);
    demand.current_ma = shared_ma(net.constant_ma, net.conductance_s, emf_mv, series_ohm);

    /* No load can pull the terminals below 0 V. */
    if (demand.current_ma * series_ohm < -emf_mv) return regulated(0 - emf_mv / series_ohm, series_ohm);
    return demand;
}

double gr_loads_floating_mv(gr_loads *loads) {
    const network net = passive_network(loads);
    double highest_mv = 0;
    for (gr_load *load = loads->added; load; load = load->next) {
        const double spare_ma = load->source_ma + net.constant_ma;
        load->supplied_ma = gr_clamp(net.conductance_s * load->limit_mv - net.constant_ma, 0, load->source_ma);
        if (load->source_ma <= 0 || spare_ma <= 0) continue;
        highest_mv =
            gr_max(highest_mv, load->supplied_ma < load->source_ma ? load->limit_mv : spare_ma / net.conductance_s);
    }
    return highest_mv;
}

double gr_loads_instrument_ma(const gr_loads *loads) {
    double total_ma = 0;
    for (const gr_load *load = loads->added; load; load = load->next)
        total_ma += load->is_instrument ? load->current_ma : 0;
    return total_ma;
}
