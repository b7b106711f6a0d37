/* Records a rig for plotting. It only listens: a timer of its own would change where the rig's waits end. */
#ifndef GR_OBSERVERS_PLOT_PLOTTER_H
#define GR_OBSERVERS_PLOT_PLOTTER_H

#include "observers/plot/lane.h"
#include "observers/plot/series.h"
#include "rig/rig.h"

typedef struct gr_cell_record {
    gr_series voltage_mv, current_ma, charge_pct, temp_c;
    const gr_cell *cell;
    gr_cell before; /* as it has been since since_ns */
    gr_ns since_ns;
    struct gr_cell_record *next;
} gr_cell_record;

typedef struct gr_gauge_record {
    gr_series charge_pct;
    const gr_device *device;
    double held_pct; /* since since_ns; negative while the gauge has no figure */
    gr_ns since_ns;
    struct gr_gauge_record *next;
} gr_gauge_record;

typedef struct gr_pin_record {
    gr_lane edges;
    const gr_device *device;
    const char *name;
    struct gr_pin_record *next;
} gr_pin_record;

typedef struct gr_plotter {
    gr_subscriber subscriber;
    gr_rig *rig;
    gr_cell_record *cells;
    gr_gauge_record *gauges;
    gr_pin_record *pins;
    gr_lane faults, violations, notes;
    gr_trace_entry last_faulted; /* a transfer, kept after it has left the trace */
    bool has_faulted;
    gr_listener before_step;
} gr_plotter;

/* For a rig that has no parts yet. The plotter lives as long as the rig. */
gr_plotter *gr_plotter_new(gr_rig *rig);

/* Brings the records up to now, and gives all series the same buckets. Call it once, at the end. */
void gr_plotter_finish(gr_plotter *plotter);

#endif
