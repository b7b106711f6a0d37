/* The TIDA-01546 current monitor: an amplifier on a large shunt, which transistor Q4 bypasses with a small one. */
#include "board/board.h"
#include "cell/cell.h"

#define LARGEST_DROP_MV 1000

typedef struct {
    double gain, low_range_ohm, high_range_ohm, rail_mv;
} amplifier_options;

typedef struct {
    gr_chip chip;
    amplifier_options options;
    gr_listener range_listener, cell_listener;
    bool starving;
} amplifier;

#define FIELD(member) GR_OPTION_FIELD(amplifier_options, member)

/* clang-format off */
static const gr_option options[] = {
    {FIELD(gain), GR_OPTION_NUMBER, 100, 1, 1e5, .help = "Assumed: the guide gives none."},
    {FIELD(low_range_ohm), GR_OPTION_NUMBER, 3300, 0.001, 1e7,
     .help = "The shunt while Q4 is low. Assumed: it fits the guide's Table 3 and puts 10 uA at full scale."},
    {FIELD(high_range_ohm), GR_OPTION_NUMBER, 0.1, 0.001, 1e7, .help = "The shunt that Q4 puts across it."},
    {FIELD(rail_mv), GR_OPTION_NUMBER, 3300, 1000, 5500, .help = "The output stops here."},
};

static const gr_rule rules[] = {
    {"load_in_low_range", GR_WARNING,
        .problem = "{value} uA through the low-range shunt would drop over 1 V and starve the load",
        "Switch Q4 on before the load", "TIDA-01546 guide, section 3.2.3.2"},
};
/* clang-format on */

static void update(gr_chip *chip) {
    amplifier *self = (amplifier *)chip;
    const amplifier_options *given = &self->options;
    const bool high_range = gr_pin_level(&chip->pins[0]);
    const double shunt_ohm =
        high_range ? 1 / (1 / given->low_range_ohm + 1 / given->high_range_ohm) : given->low_range_ohm;
    const double load_ma = gr_cell_system_load_ma(chip->wiring.cell);

    const bool starving = !high_range && load_ma * shunt_ohm > LARGEST_DROP_MV;
    if (starving && !self->starving) gr_chip_report(chip, 0, GR_NO_REGISTER, (int64_t)(1000 * load_ma));
    self->starving = starving;
    gr_signal_set(&chip->output, gr_clamp(given->gain * load_ma * shunt_ohm, 0, given->rail_mv));
}

static void on_change(void *context) { update(context); }

static void start(gr_chip *chip) {
    amplifier *self = (amplifier *)chip;
    gr_listener_add(&chip->pins[0].on_edge, &self->range_listener, on_change, chip);
    gr_listener_add(&chip->wiring.cell->on_change, &self->cell_listener, on_change, chip);
    update(chip);
}

static const gr_option_table option_table = {options, GR_COUNT(options)};
static const gr_rule_table rule_table = {rules, GR_COUNT(rules)};

const gr_chip_type gr_shunt_amplifier = {
    .name = "shunt_amplifier",
    .variant = 1,
    .state_size = sizeof(amplifier),
    .options_offset = offsetof(amplifier, options),
    .needs_cell = true,
    .options = &option_table,
    .rules = &rule_table,
    .pins = {{"Q4", false}},
    .has_output = true,
    .start = start,
    .reset = update,
};
