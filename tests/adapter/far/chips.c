#include "far/chips.h"

#include <stdlib.h>
#include <string.h>

#include "catalogue.h"
#include "far/target.h"
#include "model/model.h"
#include "model/pins.h"
#include "model/wires.h"

/* Data is bound at load time, and the library must also load into programs without libgaugerig. */
#pragma weak gr_catalogue
#pragma weak gr_li_ion_4v2
#pragma weak gr_li_socl2

#define CLOCKS_TO_FREE_SDA 5

static const gr_chip_type *type_named(const char *name) {
    for (const gr_chip_type *const *type = gr_catalogue; *type; type++) {
        if ((*type)->target && strcmp((*type)->name, name) == 0) return *type;
    }
    model_abort("there is no I2C chip called '%s'", name);
}

static void add_chip(const char *name) {
    static const gr_setting cell_settings[] = {{"capacity_mah", 1000}, {"soc_pct", 60}, {0}};
    const gr_chemistry *chemistry = strcmp(name, "bq35100") == 0 ? &gr_li_socl2 : &gr_li_ion_4v2;
    gr_text error = {0};
    const gr_chip_sources sources = {.cell = gr_rig_add_cell(model_rig, chemistry, cell_settings, &error)};
    const gr_device *device = gr_rig_add_chip(model_rig, type_named(name), sources, NULL, &error);
    if (!device) model_abort("%s", error.chars);

    gr_chip *chip = device->chip;
    for (size_t i = 0; i < GR_CHIP_MAX_PINS && chip->type->pins[i].name; i++) {
        if (strcmp(chip->type->pins[i].name, "GE") == 0) gr_pin_drive(&chip->pins[i], true);
    }
}

static void on_reset(bool held) {
    target_enable(!held);
    for (size_t i = 0; !held && i < model_rig->bus.device_count; i++) {
        gr_chip *chip = model_rig->bus.devices[i]->chip;
        chip->type->reset(chip);
    }
}

static void free_stuck_sda(wire_event event) {
    if (event == SCL_FELL && wires.rise_count == CLOCKS_TO_FREE_SDA) wires_pull(SDA, PARTY_FAULT, false);
}

void chips_init(void) {
    char *names = strdup(settings.chips ? settings.chips : "");
    for (char *rest = names; rest && *rest;) add_chip(strsep(&rest, ","));
    free(names);

    wires_pull_both(PARTY_FAULT, settings.stuck_scl, settings.stuck_sda);
    if (settings.stuck_sda) wires_watch(free_stuck_sda);
    target_init();
    pins_attach((far_side){.on_reset = on_reset});
}
