#include "rig/rig.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "firmware/firmware.h"

typedef struct mounted_chip mounted_chip;

typedef struct {
    gr_listener listener;
    mounted_chip *owner;
} pin_probe;

struct mounted_chip {
    gr_device device;
    gr_rig *rig;
    pin_probe probes[GR_CHIP_MAX_PINS];
};

gr_rig *gr_rig_new(uint64_t seed) {
    gr_rig *rig = gr_allocate(sizeof *rig);
    rig->random = (gr_random){seed};
    gr_scheduler_init(&rig->scheduler, &rig->clock);
    gr_bus_init(&rig->bus, &rig->scheduler, &rig->trace);
    rig->controller = (gr_controller){.bus = &rig->bus, .task = &rig->scheduler.script};
    return rig;
}

void gr_rig_free(gr_rig *rig) {
    for (size_t i = 0; i < rig->firmware.count; i++) gr_firmware_free(rig->firmware.items[i]);
    for (size_t i = 0; i < rig->blocks.count; i++) free(rig->blocks.items[i]);
    free(rig->blocks.items);
    free(rig->firmware.items);
    gr_violations_free(&rig->violations);
    free(rig);
}

void *gr_rig_allocate(gr_rig *rig, size_t size) {
    void *block = gr_allocate(size);
    gr_list_add(&rig->blocks, block);
    return block;
}

static bool apply_cell_settings(gr_cell_options *options, const gr_setting *settings, gr_text *error) {
    if (!gr_settings_apply(settings, &gr_cell_option_table, 1, options, error)) return false;
    const char *conflict = gr_cell_options_conflict(options);
    if (conflict) gr_text_add(error, "%s", conflict);
    return !conflict;
}

gr_cell *gr_rig_add_cell(gr_rig *rig, const gr_chemistry *chemistry, const gr_setting *settings, gr_text *error) {
    gr_cell_options options = gr_cell_default_options();
    if (!apply_cell_settings(&options, settings, error)) return NULL;
    gr_cell *cell = gr_rig_allocate(rig, sizeof *cell);
    gr_cell_init(cell, &rig->clock, chemistry, &options);
    return cell;
}

bool gr_rig_set_cell(gr_cell *cell, const gr_setting *settings, gr_text *error) {
    gr_cell_options options = cell->options;
    if (!apply_cell_settings(&options, settings, error)) return false;
    gr_cell_configure(cell, &options);
    return true;
}

void gr_rig_note(gr_rig *rig, const char *text) { gr_trace_note(&rig->trace, rig->clock.now_ns, text); }

void gr_rig_report(gr_rig *rig, gr_violation violation) {
    violation.time_ns = rig->clock.now_ns;
    gr_violations_add(&rig->violations, violation);
    gr_event *event = gr_trace_add(&rig->trace, violation.time_ns, GR_EVENT_VIOLATION);
    snprintf(event->text, sizeof event->text, "%s.%s", violation.owner, violation.report.rule->name);
}

static void on_chip_report(void *context, const gr_report *report) {
    const mounted_chip *mounted = context;
    const gr_chip *chip = mounted->device.chip;
    gr_rig *rig = mounted->rig;
    const bool from_timer = rig->clock.firing;
    if (!from_timer && gr_bus_is_disturbed(&rig->bus) && rig->bus.owner->task == rig->scheduler.current) return;

    /* What a chip notices by itself goes to whoever last set it up or read it. */
    const bool by_firmware =
        from_timer ? mounted->device.last_used_by_firmware : gr_scheduler_in_firmware(&rig->scheduler);
    gr_rig_report(rig, (gr_violation){chip->type->name, chip, *report, .by_firmware = by_firmware});
}

static void trace_pin(void *context) {
    const pin_probe *probe = context;
    const mounted_chip *mounted = probe->owner;
    const gr_chip *chip = mounted->device.chip;
    const ptrdiff_t index = probe - mounted->probes;
    gr_event *event = gr_trace_add(&mounted->rig->trace, gr_chip_now_ns(chip), GR_EVENT_PIN);
    event->pin.owner = mounted->device.name;
    event->pin.name = chip->type->pins[index].name;
    event->pin.level = gr_pin_level(&chip->pins[index]);
}

static void name_device(const gr_bus *bus, gr_device *device) {
    unsigned number = 1;
    for (size_t i = 0; i < bus->device_count; i++) number += bus->devices[i]->chip->type == device->chip->type;
    if (number == 1) snprintf(device->name, sizeof device->name, "%s", device->chip->type->name);
    else snprintf(device->name, sizeof device->name, "%s#%u", device->chip->type->name, number);
}

static bool has_room(const gr_bus *bus, const gr_device *device, gr_text *error) {
    const gr_device *rival = gr_bus_device_at(bus, device->address);
    if (rival) gr_text_add(error, "address 0x%02X is already taken by %s", device->address, rival->name);
    else if (bus->device_count == GR_BUS_MAX_DEVICES)
        gr_text_add(error, "a bus holds at most %d chips", GR_BUS_MAX_DEVICES);
    else return true;
    return false;
}

gr_device *gr_rig_add_chip(gr_rig *rig, const gr_chip_type *type, gr_cell *cell, const gr_setting *settings,
                           gr_text *error) {
    if (type->needs_cell && !cell) {
        gr_text_add(error, "%s needs a cell", type->name);
        return NULL;
    }
    mounted_chip *mounted = gr_rig_allocate(rig, sizeof *mounted);
    gr_chip *chip = gr_rig_allocate(rig, type->state_size);
    gr_chip_init(chip, type,
                 &(gr_chip_wiring){&rig->clock, cell, gr_random_split(&rig->random), on_chip_report, mounted});
    if (!gr_settings_apply(settings, type->options, type->variant, gr_chip_options(chip), error)) return NULL;

    gr_device *device = &mounted->device;
    *device = (gr_device){.chip = chip, .address = type->address(chip), .selected_register = GR_NO_REGISTER};
    if (!has_room(&rig->bus, device, error)) return NULL;
    name_device(&rig->bus, device);
    rig->bus.devices[rig->bus.device_count++] = device;

    mounted->rig = rig;
    for (size_t i = 0; i < GR_CHIP_MAX_PINS && type->pins[i].name; i++) {
        mounted->probes[i].owner = mounted;
        gr_listener_add(&chip->pins[i].on_edge, &mounted->probes[i].listener, trace_pin, &mounted->probes[i]);
    }
    type->start(chip);
    return device;
}

bool gr_rig_set_chip(gr_device *device, const gr_setting *settings, gr_text *error) {
    const gr_chip_type *type = device->chip->type;
    if (!gr_settings_apply(settings, type->options, type->variant, gr_chip_options(device->chip), error)) return false;
    if (type->options_changed) type->options_changed(device->chip);
    return true;
}

gr_fault *gr_rig_inject(gr_rig *rig, const gr_fault_spec *spec) {
    gr_fault *fault = gr_rig_allocate(rig, sizeof *fault);
    fault->spec = *spec;
    fault->random = gr_random_split(&rig->random);
    gr_bus_arm(&rig->bus, fault);
    return fault;
}
