/* A pack's protection circuit: one switch for each direction of current, opened after a delay. */
#ifndef GR_CELL_PROTECTION_H
#define GR_CELL_PROTECTION_H

#include "sim/clock.h"

typedef enum gr_trip { GR_TRIP_NONE, GR_TRIP_OVER_VOLTAGE, GR_TRIP_UNDER_VOLTAGE, GR_TRIP_OVER_CURRENT } gr_trip;

typedef struct gr_protection {
    bool fitted;
    double over_voltage_mv, under_voltage_mv, over_current_ma;
    gr_trip tripped;
    gr_trip pending; /* a limit is passed, and its delay is running */
    gr_ns trips_at_ns;
} gr_protection;

/* Whether these conditions would start or end a trip. Charging current is positive. */
bool gr_protection_would_act(const gr_protection *protection, double voltage_mv, double current_ma);

/* Releases or trips for the current that the loads demand. Returns the current that may flow. */
double gr_protection_update(gr_protection *protection, gr_ns now_ns, double emf_mv, double series_ohm,
                            double demand_ma);

void gr_protection_release(gr_protection *protection);

static inline bool gr_protection_cuts_output(const gr_protection *protection) {
    return protection->tripped == GR_TRIP_UNDER_VOLTAGE || protection->tripped == GR_TRIP_OVER_CURRENT;
}

#endif
