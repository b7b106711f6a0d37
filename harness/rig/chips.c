/* Puts chips on a rig, and connects what they report to its events. */
#include <stdio.h>

#include "bus/mmio.h"
#include "rig/rig.h"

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

static bool fault_strikes(void *context, unsigned chip_fault) {
    const mounted_chip *mounted = context;
    gr_rig *rig = mounted->rig;
    for (size_t i = 0; i < rig->chip_faults.count; i++) {
        gr_fault *fault = rig->chip_faults.items[i];
        if (fault->spec.device != &mounted->device || fault->spec.chip_fault != chip_fault) continue;
        if (gr_fault_is_spent(fault, rig->clock.now_ns) || !gr_fault_takes_chance(fault)) continue;

        gr_text note = {0};
        gr_text_add(&note, "%s  (fault: %s)", mounted->device.name, mounted->device.chip->type->faults[chip_fault]);
        GR_EMIT(&rig->events, GR_EVENT_CHIP_FAULT, .text = {note.chars, note.length});
        gr_fault_count_hit(fault, rig->clock.now_ns);
        return true;
    }
    return false;
}

static void emit_pin(void *context) {
    const pin_probe *probe = context;
    const mounted_chip *mounted = probe->owner;
    const gr_chip *chip = mounted->device.chip;
    const ptrdiff_t index = probe - mounted->probes;
    GR_EMIT(&mounted->rig->events, GR_EVENT_PIN,
            .pin = {&mounted->device, chip->type->pins[index].name, gr_pin_level(&chip->pins[index])});
}

static void name_device(const gr_rig *rig, gr_device *device) {
    unsigned number = 1;
    for (size_t i = 0; i < rig->devices.count; i++)
        number += ((gr_device *)rig->devices.items[i])->chip->type == device->chip->type;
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

gr_device *gr_rig_add_chip(gr_rig *rig, const gr_chip_type *type, gr_chip_sources sources, const gr_setting *settings,
                           gr_text *error) {
    if (type->needs_cell && !sources.cell) {
        gr_text_add(error, "%s needs a cell", type->name);
        return NULL;
    }
    mounted_chip *mounted = gr_rig_allocate(rig, sizeof *mounted);
    gr_chip *chip = gr_rig_allocate(rig, type->state_size);
    gr_chip_wiring wiring = {&rig->clock,    sources.cell,  {NULL}, gr_random_split(&rig->random),
                             on_chip_report, fault_strikes, mounted};
    for (size_t i = 0; i < GR_CHIP_MAX_INPUTS; i++) wiring.inputs[i] = sources.inputs[i];
    gr_chip_init(chip, type, &wiring);
    if (!gr_settings_apply(settings, type->options, type->variant, gr_chip_options(chip), error)) return NULL;

    const char *conflict = type->conflict ? type->conflict(chip) : NULL;
    if (conflict) {
        gr_text_add(error, "%s", conflict);
        return NULL;
    }

    gr_device *device = &mounted->device;
    *device = (gr_device){.chip = chip, .target = type->target, .selected_register = GR_NO_REGISTER};
    if (type->target) {
        device->address = type->address(chip);
        if (!has_room(&rig->bus, device, error)) return NULL;
        rig->bus.devices[rig->bus.device_count++] = device;
    }
    if (type->mmio && gr_mmio_find(&rig->devices, (uint32_t)type->registers->rows[0].code).device) {
        gr_text_add(error, "its addresses are already taken");
        return NULL;
    }
    name_device(rig, device);
    gr_list_add(&rig->devices, device);

    mounted->rig = rig;
    for (size_t i = 0; i < GR_CHIP_MAX_PINS && type->pins[i].name; i++) {
        mounted->probes[i].owner = mounted;
        gr_listener_add(&chip->pins[i].on_edge, &mounted->probes[i].listener, emit_pin, &mounted->probes[i]);
    }
    GR_EMIT(&rig->events, GR_EVENT_NEW_CHIP, .device = device);
    type->start(chip);
    return device;
}

bool gr_rig_set_chip(gr_device *device, const gr_setting *settings, gr_text *error) {
    const gr_chip_type *type = device->chip->type;
    if (!gr_settings_apply(settings, type->options, type->variant, gr_chip_options(device->chip), error)) return false;
    if (type->options_changed) type->options_changed(device->chip);
    return true;
}
