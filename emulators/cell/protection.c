#include "cell/protection.h"

#include "sim/maths.h"

/* Assumed: round figures in the range of single-cell protection ICs. */
#define OVER_VOLTAGE_HYSTERESIS_MV 200
static const gr_ns trip_delay_ns[] = {
    [GR_TRIP_OVER_VOLTAGE] = GR_S,
    [GR_TRIP_UNDER_VOLTAGE] = 100 * GR_MS,
    [GR_TRIP_OVER_CURRENT] = 10 * GR_MS,
};

static gr_trip breach_of(const gr_protection *protection, double voltage_mv, double current_ma) {
    if (!protection->fitted) return GR_TRIP_NONE;
    if (gr_abs(current_ma) > protection->over_current_ma) return GR_TRIP_OVER_CURRENT;
    if (current_ma <= 0 && voltage_mv < protection->under_voltage_mv) return GR_TRIP_UNDER_VOLTAGE;
    if (current_ma > 0 && voltage_mv > protection->over_voltage_mv) return GR_TRIP_OVER_VOLTAGE;
    return GR_TRIP_NONE;
}

void gr_protection_release(gr_protection *protection) { protection->tripped = protection->pending = GR_TRIP_NONE; }

static bool cause_is_gone(const gr_protection *protection, double emf_mv, double demand_ma) {
    switch (protection->tripped) {
    case GR_TRIP_OVER_VOLTAGE:
        return demand_ma < 0 || emf_mv < protection->over_voltage_mv - OVER_VOLTAGE_HYSTERESIS_MV;
    case GR_TRIP_UNDER_VOLTAGE: return demand_ma > 0;
    case GR_TRIP_OVER_CURRENT: return gr_abs(demand_ma) <= protection->over_current_ma;
    default: return false;
    }
}

bool gr_protection_would_act(const gr_protection *protection, double voltage_mv, double current_ma) {
    if (protection->tripped)
        return protection->tripped == GR_TRIP_OVER_VOLTAGE && cause_is_gone(protection, voltage_mv, 0);
    return breach_of(protection, voltage_mv, current_ma) != GR_TRIP_NONE;
}

double gr_protection_update(gr_protection *protection, gr_ns now_ns, double emf_mv, double series_ohm,
                            double demand_ma) {
    if (cause_is_gone(protection, emf_mv, demand_ma)) gr_protection_release(protection);
    if (protection->tripped) return 0;

    const gr_trip breach = breach_of(protection, emf_mv + demand_ma * series_ohm, demand_ma);
    if (breach != protection->pending) {
        protection->pending = breach;
        protection->trips_at_ns = now_ns + trip_delay_ns[breach];
    }
    if (!breach || now_ns < protection->trips_at_ns) return demand_ma;

    protection->tripped = breach;
    protection->pending = GR_TRIP_NONE;
    return 0;
}
