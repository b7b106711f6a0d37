#include "lc709205f/lc709205f.h"

#include "lc709205f/gauge.h"

static uint8_t address(const gr_chip *chip) {
    (void)chip;
    return LC_ADDRESS;
}

static uint32_t peek(const gr_chip *chip, const gr_register *row) {
    return ((const lc_gauge *)chip)->ram.value[row->code];
}

static double reported_charge_pct(const gr_chip *chip) {
    const lc_gauge *gauge = (const lc_gauge *)chip;
    return gauge->power == LC_READY ? gauge->ram.value[LC_RSOC] : -1;
}

/* clang-format off */
#define FAMILY                                     \
    .family = "lc709205f",                         \
    .state_size = sizeof(lc_gauge),                \
    .options_offset = offsetof(lc_gauge, options), \
    .needs_cell = true,                            \
    .options = &gr_lc_options,                     \
    .registers = &gr_lc_registers,                 \
    .rules = &gr_lc_rules,                         \
    .pins = {[LC_PIN_ALARMB] = {"ALARMB", true}},  \
    .target = &gr_lc_target,                       \
    .framing = &gr_lc_framing,                     \
    .address = address,                            \
    .start = gr_lc_power_start,                    \
    .reset = gr_lc_power_reset,                    \
    .options_changed = gr_lc_stop_coasting,        \
    .reported_charge_pct = reported_charge_pct,    \
    .settle_estimate = gr_lc_estimate_settle,      \
    .peek = peek
/* clang-format on */

const gr_chip_type gr_lc709205f = {"lc709205f", LC_205F, FAMILY};
const gr_chip_type gr_lc709204f = {"lc709204f", LC_204F, FAMILY};
const gr_chip_type gr_lc709203f = {"lc709203f", LC_203F, FAMILY};
