/* The seven alarms. A flag latches until the host clears it; ALARMB follows the conditions alone. */
#include "lc709205f/gauge.h"

typedef struct {
    uint16_t flag;
    uint8_t reading, limit;
    bool trips_above, is_signed, needs_tsense1;
} alarm;

static const alarm alarms[] = {
    {LC_STATUS_HIGH_VOLTAGE, LC_CELL_VOLTAGE, LC_ALARM_HIGH_VOLTAGE, .trips_above = true},
    {LC_STATUS_CHARGING_CURRENT, LC_DYNAMIC_CURRENT, LC_ALARM_CHARGING_CURRENT, .trips_above = true, .is_signed = true},
    {LC_STATUS_HIGH_TEMPERATURE, LC_CELL_TEMPERATURE, LC_ALARM_HIGH_TEMPERATURE, .trips_above = true,
     .needs_tsense1 = true},
    {LC_STATUS_LOW_VOLTAGE, LC_CELL_VOLTAGE, LC_ALARM_LOW_VOLTAGE, .trips_above = false},
    {LC_STATUS_DISCHARGING_CURRENT, LC_DYNAMIC_CURRENT, LC_ALARM_DISCHARGING_CURRENT, .is_signed = true},
    {LC_STATUS_LOW_RSOC, LC_RSOC, LC_ALARM_LOW_RSOC, .trips_above = false},
    {LC_STATUS_LOW_TEMPERATURE, LC_CELL_TEMPERATURE, LC_ALARM_LOW_TEMPERATURE, .needs_tsense1 = true},
};

static uint16_t present_conditions(const uint16_t *value) {
    uint16_t conditions = 0;
    for (const alarm *a = alarms; a < alarms + GR_COUNT(alarms); a++) {
        if (value[a->limit] == 0 || (a->needs_tsense1 && !(value[LC_STATUS_BIT] & LC_TSENSE1_ON))) continue;
        const int32_t excess = a->is_signed ? lc_signed(value[a->reading]) - lc_signed(value[a->limit])
                                            : value[a->reading] - value[a->limit];
        if (a->trips_above ? excess > 0 : excess < 0) conditions |= a->flag;
    }
    return conditions;
}

static void set_active(lc_gauge *gauge, uint16_t conditions) {
    gauge->ram.active_alarms = conditions;
    gr_pin_sink(&gauge->chip.pins[LC_PIN_ALARMB], conditions != 0);
}

void gr_lc_alarms_update(lc_gauge *gauge) {
    const uint16_t conditions = present_conditions(gauge->ram.value);
    gauge->ram.value[LC_BATTERY_STATUS] |= conditions;
    set_active(gauge, conditions);
}

void gr_lc_alarms_release(lc_gauge *gauge) { set_active(gauge, 0); }

/* A new limit can end an alarm at once, but raises one only at the next sample. */
void gr_lc_alarm_setting_written(gr_chip *chip, uint16_t previous) {
    (void)previous;
    lc_gauge *gauge = lc_gauge_of(chip);
    set_active(gauge, gauge->ram.active_alarms & present_conditions(gauge->ram.value));
}

void gr_lc_battery_status_written(gr_chip *chip, uint16_t previous) {
    lc_gauge *gauge = lc_gauge_of(chip);
    unsigned flags = gauge->ram.value[LC_BATTERY_STATUS] & (LC_STATUS_ALARMS | LC_STATUS_INITIALIZED);
    if (!lc_is(gauge, LC_205F)) flags &= ~(unsigned)(LC_STATUS_CHARGING_CURRENT | LC_STATUS_DISCHARGING_CURRENT);
    if (gauge->options.on_status_write == LC_STATUS_CLEAR_ONLY) flags &= previous;
    gauge->ram.value[LC_BATTERY_STATUS] = (uint16_t)(flags | (previous & LC_STATUS_DISCHARGING));
}
