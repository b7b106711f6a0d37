/* Everything that draws on a cell: what its options describe, and what chips add. */
#ifndef GR_CELL_LOADS_H
#define GR_CELL_LOADS_H

#include "cell/options.h"
#include "sim/clock.h"

typedef struct gr_load {
    double current_ma;          /* positive drains */
    double resistance_ohm;      /* 0 for none */
    double source_ma, limit_mv; /* a charger: it supplies up to this current, and up to this voltage */
    double supplied_ma;         /* what it does supply */
    bool is_instrument;         /* a gauge's own supply, as against the system that it watches */
    struct gr_load *next;
} gr_load;

/* One step of a recorded load. */
typedef struct gr_load_step {
    gr_ns duration_ns; /* above 0 */
    double current_ma;
} gr_load_step;

typedef struct gr_loads {
    const gr_cell_options *options;
    gr_load *added;
    gr_timer pulse_timer;
    bool in_pulse;
    const gr_load_step *steps;
    size_t step_count, step_index; /* the index is past the end when nothing plays */
    bool repeats;
    gr_timer step_timer;
    void (*on_change)(void *context);
    void *context;
} gr_loads;

typedef struct gr_demand {
    double current_ma;  /* charging is positive */
    double feedback_mv; /* a change in the cell's voltage that calls for a new current; 0 if none does */
} gr_demand;

void gr_loads_init(gr_loads *loads, gr_clock *clock, const gr_cell_options *options, void (*on_change)(void *context),
                   void *context);
void gr_loads_restart_pulses(gr_loads *loads);

/* The load starts at nothing. */
void gr_loads_add(gr_loads *loads, gr_load *load, bool is_instrument);

/* The steps must outlive the playing. A count of 0 stops it. */
void gr_loads_play(gr_loads *loads, const gr_load_step *steps, size_t count, bool repeats);

/* Both also set each charger's supplied_ma. The second gives the terminal voltage while the cell is cut off. */
gr_demand gr_loads_demand(gr_loads *loads, double emf_mv, double series_ohm);
double gr_loads_floating_mv(gr_loads *loads);

double gr_loads_instrument_ma(const gr_loads *loads);

#endif
