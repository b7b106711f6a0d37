/* Cycle count, learned capacity and state of health. The datasheet names the results; the method is assumed. */
#include "lc709205f/gauge.h"

/* A restarted estimate may be converging rather than following charge, so learning waits. */
#define SETTLING_NS (3 * GR_HOUR)
#define WINDOW_PCT 50.0
#define LEARNING_WEIGHT 0.5
#define PLAUSIBLE_RATIO 4.0

/* The LC709204F has no shunt, and how it judges health is secret: there the true current stands in. */
static double current_ma(const lc_gauge *gauge) {
    const uint16_t *value = gauge->ram.value;
    if (!lc_is(gauge, LC_205F)) return gr_cell_current_ma(gauge->chip.wiring.cell);
    return lc_signed(value[LC_DYNAMIC_CURRENT]) * 10 / gr_max(value[LC_SENSE_RESISTANCE], 1);
}

static double design_mah(const lc_gauge *gauge) {
    if (!lc_is(gauge, LC_205F)) return gauge->chip.wiring.cell->options.capacity_mah;
    return gr_max(gauge->ram.value[LC_DESIGN_CAPACITY], 1) / 10;
}

static double full_charge_mah(const lc_gauge *gauge) {
    return gauge->ram.ageing.learned_mah > 0 ? gauge->ram.ageing.learned_mah : design_mah(gauge);
}

void gr_lc_ageing_publish(lc_gauge *gauge) {
    uint16_t *value = gauge->ram.value;
    const double capacity_mah = full_charge_mah(gauge);
    value[LC_FULL_CHARGE_CAPACITY] = (uint16_t)gr_round_into(10 * capacity_mah, 0, UINT16_MAX);
    value[LC_STATE_OF_HEALTH] = (uint16_t)gr_round_into(100 * capacity_mah / design_mah(gauge), 0, 100);
    value[LC_REMAINING_CAPACITY] = (uint16_t)((uint32_t)value[LC_FULL_CHARGE_CAPACITY] * value[LC_ITE] / 1000);
}

void gr_lc_ageing_restart_window(lc_gauge *gauge) {
    gauge->ram.ageing.window_open = false;
    gauge->ram.ageing.settled_at_ns = lc_now_ns(gauge) + SETTLING_NS;
}

/* Capacity is the charge that passed the shunt, divided by how far the estimate moved meanwhile. */
static void learn_capacity(lc_gauge *gauge, double elapsed_s) {
    lc_ageing *ageing = &gauge->ram.ageing;
    const double charge_pct = gauge->ram.estimate.charge_pct;
    if (!ageing->window_open) {
        ageing->window_open = lc_now_ns(gauge) >= ageing->settled_at_ns;
        ageing->window_start_pct = charge_pct;
        ageing->window_mah = 0;
        return;
    }
    ageing->window_mah += current_ma(gauge) * elapsed_s / 3600;
    const double moved_pct = charge_pct - ageing->window_start_pct;
    if (gr_abs(moved_pct) < WINDOW_PCT) return;

    ageing->window_open = false;
    const double measured_mah = 100 * ageing->window_mah / moved_pct;
    const double ratio = measured_mah / design_mah(gauge);
    if (ratio < 1 / PLAUSIBLE_RATIO || ratio > PLAUSIBLE_RATIO) return;
    ageing->learned_mah = full_charge_mah(gauge) + LEARNING_WEIGHT * (measured_mah - full_charge_mah(gauge));
    gr_lc_ageing_publish(gauge);
}

void gr_lc_ageing_track(lc_gauge *gauge, double elapsed_s, uint16_t previous_rsoc) {
    lc_ageing *ageing = &gauge->ram.ageing;
    uint16_t *value = gauge->ram.value;
    if (value[LC_RSOC] < previous_rsoc) ageing->rsoc_decrement_pct += (unsigned)(previous_rsoc - value[LC_RSOC]);
    if (ageing->rsoc_decrement_pct >= 100) {
        ageing->rsoc_decrement_pct %= 100;
        if (value[LC_CYCLE_COUNT] < UINT16_MAX) value[LC_CYCLE_COUNT]++;
    }
    learn_capacity(gauge, elapsed_s);
}
