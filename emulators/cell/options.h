/* A cell's settings. The table in options.c explains each one. */
#ifndef GR_CELL_OPTIONS_H
#define GR_CELL_OPTIONS_H

#include "sim/option.h"

enum { GR_THERMISTOR_CONNECTED, GR_THERMISTOR_OPEN, GR_THERMISTOR_SHORTED };

typedef struct gr_cell_options {
    double capacity_mah, series, passivation_pct, soc_pct, ocv_mv, internal_short_ohm, temp_c, health_pct,
        resistance_mohm;
    double self_discharge_pct_per_year, calendar_fade_pct_per_year, fade_pct_per_cycle;
    double load_ma, load_ohm, charge_limit_mv, pulse_ma, pulse_width, pulse_period;
    double protection, over_voltage_mv, under_voltage_mv, over_current_ma;
    double thermistor, thermistor_r25_ohm, thermistor_b_k, thermistor_capacitor_nf;
} gr_cell_options;

extern const gr_option_table gr_cell_option_table;

gr_cell_options gr_cell_default_options(void);

/* NULL, or why these options cannot go together. */
const char *gr_cell_options_conflict(const gr_cell_options *options);

#endif
