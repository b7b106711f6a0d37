/* BatteryAlert and the ALERT pin. A bit that newly shows pulls the pin; only reading BatteryStatus releases it. */
#include "bq35100/gauge.h"

typedef struct {
    uint8_t flag;
    uint16_t set_address, time_address, clear_address;
    double sign; /* 1 if it trips at high values */
} threshold;

static const threshold thresholds[BQ_THRESHOLD_COUNT] = {
    {BQ_ALERT_BATLOW, BQ_DF_BATLOW_SET, BQ_DF_BATLOW_TIME, BQ_DF_BATLOW_SET, -1},
    {BQ_ALERT_TEMPLOW, BQ_DF_COLD_SET, BQ_DF_COLD_TIME, BQ_DF_COLD_CLEAR, -1},
    {BQ_ALERT_TEMPHIGH, BQ_DF_HOT_SET, BQ_DF_HOT_TIME, BQ_DF_HOT_CLEAR, 1},
    {BQ_ALERT_SOH_LOW, BQ_DF_SOH_LOW_SET, BQ_DF_SOH_LOW_TIME, BQ_DF_SOH_LOW_CLEAR, -1},
};

static double watched_value(const bq_gauge *gauge, uint8_t flag) {
    if (flag == BQ_ALERT_BATLOW) return gauge->ram.readings.voltage_mv;
    if (flag == BQ_ALERT_SOH_LOW) return bq_mode(gauge) == BQ_MODE_ACC ? 100 : gr_bq_get(gauge, BQ_DF_STATE_OF_HEALTH);
    return gauge->ram.readings.temperature - BQ_ZERO_C_DK - 0.5;
}

static void check(bq_gauge *gauge, size_t index, bool at_once) {
    const threshold *limit = &thresholds[index];
    bq_alerts *alerts = &gauge->ram.alerts;
    const double value = limit->sign * watched_value(gauge, limit->flag);
    const bool was_counting = alerts->counting & limit->flag;
    alerts->counting &= (uint8_t)~limit->flag;

    if (value < limit->sign * gr_bq_get(gauge, limit->set_address)) {
        if (value < limit->sign * gr_bq_get(gauge, limit->clear_address)) alerts->conditions &= (uint8_t)~limit->flag;
    } else if (!(alerts->conditions & limit->flag)) {
        if (!was_counting) alerts->since_ns[index] = bq_now_ns(gauge);
        const bool lasted =
            gr_ns_to_s(bq_now_ns(gauge) - alerts->since_ns[index]) >= gr_bq_get(gauge, limit->time_address);
        if (lasted || at_once) alerts->conditions |= limit->flag;
        else alerts->counting |= limit->flag;
    }
}

void gr_bq_check_thresholds(bq_gauge *gauge, bool at_once) {
    for (size_t i = 0; i < BQ_THRESHOLD_COUNT; i++) check(gauge, i, at_once);
    gr_bq_update_alerts(gauge);
}

static void drive_pin(bq_gauge *gauge, bool active) {
    gauge->ram.alerts.pin_active = active;
    gr_pin_sink(&gauge->chip.pins[BQ_PIN_ALERT], active);
}

void gr_bq_update_alerts(bq_gauge *gauge) {
    bq_alerts *alerts = &gauge->ram.alerts;
    if (!bq_status(gauge, BQ_INITCOMP)) return;

    unsigned conditions = alerts->conditions | BQ_ALERT_INITCOMP;
    if (bq_status(gauge, BQ_G_DONE)) conditions |= BQ_ALERT_G_DONE;
    if (gr_bq_get(gauge, BQ_DF_EOS_NOT_DETECTED) == 0) conditions |= BQ_ALERT_EOS;

    const unsigned before = alerts->shown;
    alerts->shown = (uint8_t)(conditions & (unsigned)gr_bq_get(gauge, BQ_DF_ALERT_CONFIG));
    if (alerts->shown & ~before) drive_pin(gauge, true);
}

void gr_bq_release_alert(bq_gauge *gauge) { drive_pin(gauge, false); }
