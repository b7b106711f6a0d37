/* A load behind a switch such as the TPS22860: it draws on the cell while ON is high. */
#include "board/board.h"
#include "cell/cell.h"

typedef struct {
    double load_ma, load_ohm;
} switch_options;

typedef struct {
    gr_chip chip;
    switch_options options;
    gr_load load;
    gr_listener on_listener;
} load_switch;

/* clang-format off */
static const gr_option options[] = {
    {GR_OPTION_FIELD(switch_options, load_ma), GR_OPTION_NUMBER, 0, 0, 1e6, .live = true,
     .help = "Constant load behind the switch."},
    {GR_OPTION_FIELD(switch_options, load_ohm), GR_OPTION_NUMBER, 0, 0, 1e12, .live = true,
     .help = "Resistor behind the switch; 0 for none."},
};
/* clang-format on */

static void update(gr_chip *chip) {
    load_switch *self = (load_switch *)chip;
    const bool on = gr_pin_level(&chip->pins[0]);
    gr_cell_draw(chip->wiring.cell, &self->load, on ? self->options.load_ma : 0, on ? self->options.load_ohm : 0);
}

static void on_edge(void *context) { update(context); }

static void start(gr_chip *chip) {
    load_switch *self = (load_switch *)chip;
    gr_loads_add(&chip->wiring.cell->loads, &self->load, false);
    gr_listener_add(&chip->pins[0].on_edge, &self->on_listener, on_edge, chip);
}

static const gr_option_table option_table = {options, GR_COUNT(options)};
static const gr_rule_table no_rules = {NULL, 0};

const gr_chip_type gr_load_switch = {
    .name = "load_switch",
    .variant = 1,
    .state_size = sizeof(load_switch),
    .options_offset = offsetof(load_switch, options),
    .needs_cell = true,
    .options = &option_table,
    .rules = &no_rules,
    .pins = {{"ON", false}},
    .start = start,
    .reset = update,
    .options_changed = update,
};
