#include "sim/chip.h"

void gr_chip_init(gr_chip *chip, const gr_chip_type *type, const gr_chip_wiring *wiring) {
    chip->type = type;
    chip->wiring = *wiring;
    chip->bus_timeout_ns = GR_NEVER;
    for (size_t i = 0; i < GR_CHIP_MAX_PINS; i++) gr_pin_init(&chip->pins[i], type->pins[i].idle_level);
    gr_option_set_defaults(type->options, type->variant, gr_chip_options(chip));
}

void gr_chip_report(gr_chip *chip, unsigned rule, int32_t register_code, int64_t value) {
    const gr_report report = {&chip->type->rules->rows[rule], register_code, value};
    if (gr_variant_has(chip->type->variant, report.rule->variants))
        chip->wiring.on_report(chip->wiring.context, &report);
}
