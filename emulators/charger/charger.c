/* The charger's description, and its settings at power-on. */
#include "charger/charger.h"

#include "charger/state.h"
#include "sim/plain_framing.h"

#define FIELD(member) GR_OPTION_FIELD(ch_options, member)

/* clang-format off */
static const gr_option options[] = {
    GR_STAGE_OPTION_ROWS,
    {FIELD(enabled), GR_OPTION_FLAG, 1, 0, 1, .help = "Whether it charges without being told to."},
    {FIELD(jeita), GR_OPTION_FLAG, 0, 0, 1, .help = "JEITA zones in place of one window of 0 to 45 C."},
    {FIELD(capacity_mah), GR_OPTION_INTEGER, GR_UNSET, 20, 500, .help = "By default the cell's, within this range."},
    {FIELD(charge_mv), GR_OPTION_INTEGER, GR_UNSET, 4200, 4400, .help = "By default the cell's, within this range."},
    {FIELD(charge_ma), GR_OPTION_INTEGER, GR_UNSET, 10, 400, .help = "By default 70 % of the cell's capacity."},
    {FIELD(precharge_mv), GR_OPTION_INTEGER, 3050, 2900, 3100, .help = "Pre-charge ends here."},
    {FIELD(precharge_ma), GR_OPTION_NUMBER, GR_UNSET, 1, 5, .help = "By default 2 % of the cell's capacity."},
};

static const gr_rule rules[] = {
    GR_STAGE_RULE_ROWS,
    [CH_RULE_BAD_REGISTER] = {"bad_register", GR_ERROR,
        .problem = "{register} does not exist, or is read-only and was written",
        "Use the listed registers", "docs/chips/charger.md"},
    [CH_RULE_BAD_VALUE] = {"bad_value", GR_ERROR, .rests_on = GR_ON_HISTORY | GR_ON_BOARD,
        .problem = "{value} in {register} is outside the toolbox's limits, and was refused",
        "Keep within each range, 150 % of the capacity for charge and 5 % for pre-charge", "charging note, Table 2"},
};
/* clang-format on */

static void load_settings(const ch_charger *charger, uint16_t *value) {
    const ch_options *given = &charger->options;
    const gr_cell *cell = charger->chip.wiring.cell;
    const double capacity_mah = gr_option_or(given->capacity_mah, cell->options.capacity_mah);
    for (size_t i = 0; i < CH_REGISTER_COUNT; i++) value[i] = (uint16_t)gr_ch_registers.rows[i].reset;
    value[CH_CONTROL] = (uint16_t)((given->enabled != 0 ? CH_ENABLE : 0) | (given->jeita != 0 ? CH_JEITA : 0));
    value[CH_CAPACITY] = (uint16_t)gr_round_into(capacity_mah, 20, 500);
    value[CH_CHARGE_VOLTAGE] =
        (uint16_t)gr_round_into(gr_option_or(given->charge_mv, cell->chemistry->charge_mv), 4200, 4400);
    value[CH_CHARGE_CURRENT] = (uint16_t)gr_round_into(gr_option_or(given->charge_ma, 0.7 * capacity_mah), 10, 400);
    value[CH_PRECHARGE_VOLTAGE] = (uint16_t)given->precharge_mv;
    value[CH_PRECHARGE_CURRENT] =
        (uint16_t)gr_round_into(10 * gr_option_or(given->precharge_ma, 0.02 * capacity_mah), 10, 50);
}

static const char *conflict(const gr_chip *chip) {
    uint16_t value[CH_REGISTER_COUNT];
    load_settings((const ch_charger *)chip, value);
    return gr_ch_conflict(value);
}

static void reset(gr_chip *chip) {
    ch_charger *charger = ch_charger_of(chip);
    load_settings(charger, charger->value);
    charger->interface = (ch_interface){0};
    gr_ch_forget(charger);
}

static void start(gr_chip *chip) {
    ch_charger *charger = ch_charger_of(chip);
    gr_stage_init(&charger->stage, chip, &charger->options.stage);
    gr_ch_phases_start(charger);
    reset(chip);
}

static uint8_t address(const gr_chip *chip) {
    (void)chip;
    return CH_ADDRESS;
}

static const gr_option_table option_table = {options, GR_COUNT(options)};
static const gr_rule_table rule_table = {rules, GR_COUNT(rules)};

const gr_chip_type gr_charger = {
    .name = "charger",
    .variant = 1,
    .state_size = sizeof(ch_charger),
    .options_offset = offsetof(ch_charger, options),
    .needs_cell = true,
    .options = &option_table,
    .registers = &gr_ch_registers,
    .rules = &rule_table,
    .pins = {{"STAT", true}},
    .target = &gr_ch_target,
    .framing = &gr_plain_framing,
    .address = address,
    .conflict = conflict,
    .start = start,
    .reset = reset,
    .options_changed = gr_ch_update,
    .peek = gr_ch_peek,
};
