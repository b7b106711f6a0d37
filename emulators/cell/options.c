#include "cell/options.h"

#include "sim/clock.h"
#include "sim/maths.h"

#define FIELD(member) GR_OPTION_FIELD(gr_cell_options, member)
#define YEAR_NS (365.25 * (double)GR_DAY)

static const char *const thermistor_states[] = {"connected", "open", "shorted", NULL};

/* clang-format off */
static const gr_option rows[] = {
    {FIELD(capacity_mah), GR_OPTION_NUMBER, GR_UNSET, 0.1, 1e6,
     .help = "Capacity when new. The chemistry gives the default."},
    {FIELD(series), GR_OPTION_INTEGER, 1, 1, 4,
     .help = "Equal cells in series. Voltages are the pack's; capacity and resistance_mohm are one cell's."},
    {FIELD(soc_pct), GR_OPTION_NUMBER, GR_UNSET, 0, 100, .live = true,
     .help = "Puts the cell at this charge, rested, with its protection released. A new cell is full."},
    {FIELD(ocv_mv), GR_OPTION_NUMBER, GR_UNSET, 0, 30000, .live = true,
     .help = "As soc_pct, by the rested voltage. It can lie below empty or above full."},
    {FIELD(temp_c), GR_OPTION_NUMBER, 25, -60, 150, .live = true,
     .help = "Cell temperature. The cell does not heat itself."},
    {FIELD(health_pct), GR_OPTION_NUMBER, GR_UNSET, 10, 100, .live = true,
     .help = "Ages the cell to this share of its capacity; resistance grows with it. A new cell has 100."},
    {FIELD(passivation_pct), GR_OPTION_NUMBER, GR_UNSET, 0, 100, .live = true,
     .help = "Puts this much film on a li-socl2 cell, as storage would. A new cell has none."},
    {FIELD(resistance_mohm), GR_OPTION_NUMBER, GR_UNSET, 0.01, 1e7, .live = true,
     .help = "Settled resistance of the new cell, half full at 25 C. The default is typical for the capacity."},
    {FIELD(self_discharge_pct_per_year), GR_OPTION_NUMBER, GR_UNSET, 0, 1e5, .live = true,
     .help = "Charge lost on the shelf at 25 C. The chemistry gives the default."},
    {FIELD(internal_short_ohm), GR_OPTION_NUMBER, 0, 0, 1e12, .live = true,
     .help = "A leak inside the cell, behind its protection; 0 for none."},
    {FIELD(calendar_fade_pct_per_year), GR_OPTION_NUMBER, GR_UNSET, 0, 100,
     .help = "Capacity lost with time at 25 C. The chemistry gives the default."},
    {FIELD(fade_pct_per_cycle), GR_OPTION_NUMBER, GR_UNSET, 0, 50,
     .help = "Capacity lost for each full discharge. The chemistry gives the default."},

    {FIELD(load_ma), GR_OPTION_NUMBER, 0, -1e6, 1e6, .live = true,
     .help = "Constant load. Positive drains the cell, negative charges it."},
    {FIELD(load_ohm), GR_OPTION_NUMBER, 0, 0, 1e12, .live = true,
     .help = "Resistor across the terminals; 0 for none."},
    {FIELD(charge_limit_mv), GR_OPTION_NUMBER, 0, 0, 30000, .live = true,
     .help = "Charging current tapers to hold this voltage, as in a CC/CV charger; 0 for no limit."},
    {FIELD(pulse_ma), GR_OPTION_NUMBER, 0, -1e6, 1e6, .live = true,
     .help = "Extra load during each pulse; 0 for no pulses. The first pulse starts at once."},
    {FIELD(pulse_width), GR_OPTION_DURATION, 0, 0, YEAR_NS, .live = true,
     .help = "Length of each pulse."},
    {FIELD(pulse_period), GR_OPTION_DURATION, 0, 0, YEAR_NS, .live = true,
     .help = "Time from the start of one pulse to the start of the next."},

    {FIELD(protection), GR_OPTION_FLAG, GR_UNSET, 0, 1,
     .help = "Whether the pack has a protection circuit. Rechargeable cells have one by default."},
    {FIELD(over_voltage_mv), GR_OPTION_NUMBER, GR_UNSET, 0, 30000,
     .help = "Protection stops a charge above this. The default is 100 mV a cell over the charge voltage."},
    {FIELD(under_voltage_mv), GR_OPTION_NUMBER, GR_UNSET, 0, 30000,
     .help = "Protection cuts the output below this. The default is 2.5 V a cell."},
    {FIELD(over_current_ma), GR_OPTION_NUMBER, GR_UNSET, 0.001, 1e7,
     .help = "Protection cuts the output above this, either way. The default is 3C, and at least 4 A."},

    {FIELD(thermistor), GR_OPTION_CHOICE, GR_THERMISTOR_CONNECTED, .choices = thermistor_states, .live = true,
     .help = "State of the pack's NTC thermistor."},
    {FIELD(thermistor_r25_ohm), GR_OPTION_NUMBER, 10000, 100, 1e7, .help = "Its resistance at 25 C."},
    {FIELD(thermistor_b_k), GR_OPTION_NUMBER, GR_UNSET, 1000, 10000,
     .help = "Its B constant. The default is 3380 for Li-ion and 3435, a 103AT, for primary cells."},
    {FIELD(thermistor_capacitor_nf), GR_OPTION_NUMBER, 0, 0, 1e6, .help = "A capacitor across it."},
};
/* clang-format on */

const gr_option_table gr_cell_option_table = {rows, GR_COUNT(rows)};

gr_cell_options gr_cell_default_options(void) {
    gr_cell_options options;
    gr_option_set_defaults(&gr_cell_option_table, 1, &options);
    return options;
}

const char *gr_cell_options_conflict(const gr_cell_options *options) {
    if (gr_option_is_set(options->soc_pct) && gr_option_is_set(options->ocv_mv))
        return "give soc_pct or ocv_mv, not both";
    if (options->pulse_ma == 0) return NULL;
    if (options->pulse_width < (double)GR_US) return "pulse_ma needs a pulse_width of 1us or more";
    if (options->pulse_period <= options->pulse_width) return "pulse_ma needs a pulse_period longer than pulse_width";
    return NULL;
}
