/*
 * A stretch of time over which the cell's current and parameters are constant, so that its state
 * has a closed form. Looking at a segment changes nothing: results do not depend on who looks, or when.
 */
#ifndef GR_CELL_SEGMENT_H
#define GR_CELL_SEGMENT_H

#include "cell/chemistry.h"
#include "sim/clock.h"

/* The quantities that carry over from one segment to the next. */
typedef struct gr_cell_levels {
    double charge_pct;
    double surface_lead_pct; /* surface charge minus bulk charge */
    double rc_mv[GR_CELL_RC_COUNT];
    double film; /* passivation, 0 to 1 */
} gr_cell_levels;

typedef struct gr_segment {
    const gr_curve *ocv_mv;
    double series_count, ocv_shift_mv; /* the shift is one cell's */
    gr_ns start_ns;
    gr_cell_levels start;
    double current_ma; /* charging is positive */
    double charge_pct_per_s;
    double series_ohm, full_film_ohm;
    double settled_film, film_time_constant_s;
    double settled_lead_pct; /* approached at the pace of the slowest RC pair */
    double settled_rc_mv[GR_CELL_RC_COUNT];
    double rc_time_constant_s[GR_CELL_RC_COUNT];
} gr_segment;

gr_cell_levels gr_segment_levels(const gr_segment *segment, gr_ns time_ns);

double gr_segment_ocv_mv(const gr_segment *segment, double charge_pct);

static inline double gr_segment_series_ohm(const gr_segment *segment, const gr_cell_levels *levels) {
    return segment->series_ohm + levels->film * segment->full_film_ohm;
}

/* The voltage behind the series resistance. */
double gr_segment_emf_mv(const gr_segment *segment, const gr_cell_levels *levels);
double gr_segment_voltage_mv(const gr_segment *segment, gr_ns time_ns);

/*
 * How long the segment may last: until discharge has moved the voltage by about 5 mV, or everything together has
 * moved it by feedback_mv. Pass 0 for that when the current does not depend on the voltage.
 */
gr_ns gr_segment_length_ns(const gr_segment *segment, double feedback_mv);

#endif
