/* Chips and their pins, for <gaugerig/test.h>. */
#include "api/names.h"
#include "api/rig.h"
#include "catalogue.h"

static const gr_chip_type *find_type(const char *name) {
    gr_name_search search = {.what = "chip", .wanted = name};
    for (const gr_chip_type *const *type = gr_catalogue; *type; type++) {
        if (gr_name_offer(&search, (*type)->name)) return *type;
    }
    gr_name_refuse(&search);
    return NULL;
}

const gr_register *gr_api_find_register(const gr_chip *chip, const char *name) {
    const gr_register_table *table = chip->type->registers;
    gr_name_search search = {.what = "register", .wanted = name};
    for (size_t i = 0; table && i < table->count; i++) {
        const gr_register *row = &table->rows[i];
        if (gr_variant_has(chip->type->variant, row->variants) && gr_name_offer(&search, row->name)) return row;
    }
    gr_name_refuse(&search);
    return NULL;
}

gr_test_chip *gr_test_add_chip(gr_test_rig *rig, const char *type, gr_test_cell *cell, const char *settings, ...) {
    gr_words words;
    GR_WORDS_FORMAT(&words, settings);
    if (!gr_api_enter(__func__, rig) || (cell && !gr_api_enter_with_part(__func__, GR_PART_CELL, cell))) return NULL;
    const gr_chip_type *found = find_type(type);
    if (!found || !gr_words_split(&words) || !gr_words_convert(&words, found->options, found->variant, false))
        return NULL;

    gr_text error = {0};
    gr_direct_begin_script();
    gr_device *device =
        gr_rig_add_chip(rig->rig, found, (gr_chip_sources){.cell = cell ? cell->cell : NULL}, words.settings, &error);
    gr_direct_end_script();
    if (!device) {
        gr_api_refuse("%s", error.chars);
        return NULL;
    }
    gr_test_chip *handle = gr_api_add_part(rig, GR_PART_CHIP, sizeof *handle);
    handle->device = device;
    return handle;
}

void gr_test_set_chip(gr_test_chip *chip, const char *settings, ...) {
    gr_words words;
    GR_WORDS_FORMAT(&words, settings);
    gr_test_rig *rig = gr_api_enter_with_part(__func__, GR_PART_CHIP, chip);
    if (!rig) return;
    const gr_chip_type *type = chip->device->chip->type;
    if (!gr_words_split(&words) || !gr_words_convert(&words, type->options, type->variant, true)) return;

    gr_text error = {0};
    gr_api_note(rig, chip->device->name, words.text);
    gr_direct_begin_script();
    const bool is_set = gr_rig_set_chip(chip->device, words.settings, &error);
    gr_direct_end_script();
    if (!is_set) gr_api_refuse("%s", error.chars);
}

void gr_test_reset_chip(gr_test_chip *chip) {
    gr_test_rig *rig = gr_api_enter_with_part(__func__, GR_PART_CHIP, chip);
    if (!rig) return;
    gr_api_note(rig, chip->device->name, "reset");
    gr_direct_begin_script();
    chip->device->chip->type->reset(chip->device->chip);
    gr_direct_end_script();
}

int64_t gr_test_peek(const gr_test_chip *chip, const char *register_name) {
    if (!gr_api_enter_with_part(__func__, GR_PART_CHIP, chip)) return 0;
    const gr_chip *state = chip->device->chip;
    const gr_register *row = gr_api_find_register(state, register_name);
    return row ? gr_register_number(state->type->registers, row, state->type->peek(state, row)) : 0;
}

void gr_test_wire(gr_test_chip *chip, const char *pin_name, unsigned pin) {
    gr_test_rig *rig = gr_api_enter_with_part(__func__, GR_PART_CHIP, chip);
    if (!rig) return;
    gr_chip *state = chip->device->chip;
    const char *names[GR_CHIP_MAX_PINS + 1] = {NULL};
    for (size_t i = 0; i < GR_CHIP_MAX_PINS; i++) names[i] = state->type->pins[i].name;

    size_t index = 0;
    if (!gr_name_index("pin", pin_name, names, &index)) return;
    if (pin >= GR_GPIO_COUNT) gr_api_refuse("pins run from 0 to %d, not %u", GR_GPIO_COUNT - 1, pin);
    else if (rig->firmware->gpio.lines[pin].wire) gr_api_refuse("pin %u is already wired or in use", pin);
    else gr_gpio_connect(&rig->firmware->gpio, pin, &state->pins[index]);
}
