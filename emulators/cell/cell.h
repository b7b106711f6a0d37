/* A battery pack: an equivalent-circuit cell, its protection, its thermistor and the loads on it. */
#ifndef GR_CELL_CELL_H
#define GR_CELL_CELL_H

#include "cell/loads.h"
#include "cell/options.h"
#include "cell/protection.h"
#include "cell/segment.h"
#include "sim/listener.h"

typedef struct gr_cell_watch {
    double level_mv;
    struct gr_cell_watch *next;
} gr_cell_watch;

/* The worst that the cell itself has been through, whatever its terminals showed. */
typedef struct gr_cell_extremes {
    double highest_mv, lowest_mv, largest_charge_ma, largest_drain_ma;
    double charged_mah, drained_mah;
} gr_cell_extremes;

typedef enum gr_placement { GR_CELL_REMOVED, GR_CELL_INSERTED, GR_CELL_REVERSED } gr_placement;

typedef struct gr_cell {
    gr_clock *clock;
    const gr_chemistry *chemistry;
    gr_cell_options options;
    gr_segment segment;
    gr_timer segment_timer;
    gr_protection protection;
    double health_pct;
    double delivered_mah;
    struct {
        double resistance, diffusion, ageing; /* against 25 C */
    } temp_factor;
    double thermistor_ohm;
    gr_loads loads;
    gr_placement placement;
    double floating_mv; /* at the terminals while the cell is cut off; GR_UNSET otherwise */
    gr_cell_extremes extremes;
    double forced_mv; /* GR_UNSET when the terminals are free */

    /* Told of every step in voltage or current, and at least every 5 mV of slow discharge. */
    gr_listener *on_change;
    gr_cell_watch *watches;
} gr_cell;

typedef struct gr_cell_state {
    double voltage_mv, current_ma, soc_pct, temp_c, ocv_mv;
    double capacity_mah, health_pct, resistance_mohm, delivered_mah, passivation_pct;
} gr_cell_state;

void gr_cell_init(gr_cell *cell, gr_clock *clock, const gr_chemistry *chemistry, const gr_cell_options *options);

/* Takes a changed copy of cell->options. Charge, health and passivation act once, then read GR_UNSET again. */
void gr_cell_configure(gr_cell *cell, const gr_cell_options *options);

/* Pins what chips see at the terminals, or releases it with GR_UNSET. The cell behind carries on. */
void gr_cell_force(gr_cell *cell, double voltage_mv);
void gr_cell_place(gr_cell *cell, gr_placement placement);
gr_cell_extremes gr_cell_get_extremes(const gr_cell *cell);
void gr_cell_reset_extremes(gr_cell *cell);

/* Has on_change notified within 1 ms of the voltage crossing this level, as a power-on reset needs. */
void gr_cell_add_watch(gr_cell *cell, gr_cell_watch *watch, double level_mv);

/* Changes a load that was added with gr_loads_add. */
void gr_cell_draw(gr_cell *cell, gr_load *load, double current_ma, double resistance_ohm);
void gr_cell_supply(gr_cell *cell, gr_load *charger, double source_ma, double limit_mv);

/* The terminal voltage after a delay, provided that on_change is not notified before then. */
double gr_cell_voltage_after_mv(const gr_cell *cell, gr_ns delay_ns);

static inline double gr_cell_voltage_mv(const gr_cell *cell) { return gr_cell_voltage_after_mv(cell, 0); }

gr_cell_state gr_cell_get_state(const gr_cell *cell);

/* Charging is positive. */
static inline double gr_cell_current_ma(const gr_cell *cell) { return cell->segment.current_ma; }

/* What drains the cell, apart from the gauges' own supply. Draining is positive. */
static inline double gr_cell_system_load_ma(const gr_cell *cell) {
    return cell->segment.current_ma == 0 ? 0 : -cell->segment.current_ma - gr_loads_instrument_ma(&cell->loads);
}

#endif
