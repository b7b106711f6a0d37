#include "sim/chip.h"

#define NEEDS(field)                                                                                                   \
    if (!type->field) return #field

static const char *missing_i2c_field(const gr_chip_type *type) {
    NEEDS(target->start);
    NEEDS(target->write);
    NEEDS(target->read);
    NEEDS(target->stop);
    NEEDS(framing);
    NEEDS(address);
    return NULL;
}

const char *gr_chip_type_missing_field(const gr_chip_type *type) {
    NEEDS(name);
    NEEDS(variant);
    NEEDS(state_size);
    NEEDS(options);
    NEEDS(rules);
    NEEDS(start);
    NEEDS(reset);
    if (!type->target && !type->mmio) return NULL;
    NEEDS(registers);
    NEEDS(peek);
    return type->target ? missing_i2c_field(type) : NULL;
}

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
