#include "observers/recording/recorder.h"

#include <string.h>

#include "observers/recording/spool.h"

typedef struct {
    gr_subscriber subscriber;
    const gr_clock *clock;
    unsigned rig_number;
    uint32_t bit_ns; /* of the last address */
    gr_holds holds;
} rig_recorder;

static unsigned rig_count;

int gr_record_into(int fd) {
    rig_count = 0;
    return gr_spool_open(fd);
}

static void add(const rig_recorder *recorder, gr_entry_kind kind, const void *payload, size_t size_bytes) {
    gr_spool_add(recorder->rig_number, recorder->clock->now_ns, kind, payload, size_bytes);
}

static gr_chip_label label_of(const gr_device *device) {
    gr_chip_label label = {0};
    if (!device) return label;
    label.type = device->chip->type;
    memcpy(label.name, device->name, sizeof label.name);
    return label;
}

static void add_start(const rig_recorder *recorder, const gr_transfer *transfer) {
    const gr_begin_entry entry = {label_of(transfer->device), transfer->address, transfer->by_firmware};
    add(recorder, GR_ENTRY_BEGIN, &entry, sizeof entry);
}

static void add_step(rig_recorder *recorder, const gr_bus_step *step) {
    if (step->kind == GR_STEP_ADDRESS) recorder->bit_ns = (uint32_t)GR_S / step->speed_hz;
    const gr_step entry = {recorder->bit_ns, (uint8_t)step->kind, step->byte, step->ack};
    add(recorder, GR_ENTRY_STEP, &entry, sizeof entry);
}

static void add_end(const rig_recorder *recorder, const gr_transfer *transfer) {
    add(recorder, GR_ENTRY_END, transfer, offsetof(gr_transfer, written));
}

static void add_recovery(const rig_recorder *recorder, gr_ns bit_ns) {
    add(recorder, GR_ENTRY_RECOVERY, &(gr_step){.bit_ns = (uint32_t)bit_ns}, sizeof(gr_step));
}

static void add_holds(rig_recorder *recorder, const gr_holds *holds) {
    if (memcmp(holds, &recorder->holds, sizeof *holds) == 0) return;
    recorder->holds = *holds;
    add(recorder, GR_ENTRY_HOLDS, holds, sizeof *holds);
}

static void add_mmio(const rig_recorder *recorder, const gr_mmio_access *access) {
    const gr_mmio_entry entry = {label_of(access->device), access->row, access->value, access->is_write,
                                 access->by_firmware};
    add(recorder, GR_ENTRY_MMIO, &entry, sizeof entry);
}

static void add_pin(const rig_recorder *recorder, gr_entry_kind kind, const gr_pin_change *pin) {
    const gr_pin_entry entry = {label_of(pin->device), pin->name, pin->level};
    add(recorder, kind, &entry, sizeof entry);
}

static void add_new_pins(const rig_recorder *recorder, const gr_device *device) {
    const gr_chip *chip = device->chip;
    for (size_t i = 0; i < GR_CHIP_MAX_PINS && chip->type->pins[i].name; i++) {
        const gr_pin_change pin = {device, chip->type->pins[i].name, gr_pin_level(&chip->pins[i])};
        add_pin(recorder, GR_ENTRY_NEW_PIN, &pin);
    }
}

static void add_cell(const rig_recorder *recorder, const gr_cell *cell, unsigned number) {
    const gr_cell_entry entry = {number, gr_cell_voltage_mv(cell), gr_cell_current_ma(cell)};
    add(recorder, GR_ENTRY_CELL, &entry, sizeof entry);
}

static void add_violation(const rig_recorder *recorder, const gr_violation *violation) {
    gr_violation_entry entry = {violation->owner, violation->report.rule, .by_firmware = violation->by_firmware};
    gr_text message = {0};
    _Static_assert(sizeof entry.message >= sizeof message.chars, "a message must fit its entry");
    gr_violation_describe(violation, &message);
    memcpy(entry.message, message.chars, message.length);
    add(recorder, GR_ENTRY_VIOLATION, &entry, offsetof(gr_violation_entry, message) + message.length + 1);
}

static void add_rig_end(const rig_recorder *recorder, const gr_transfer *unfinished) {
    if (unfinished) add_end(recorder, unfinished);
    add(recorder, GR_ENTRY_RIG_END, NULL, 0);
}

static void record(gr_subscriber *subscriber, const gr_event *event) {
    rig_recorder *recorder = (rig_recorder *)subscriber;
    switch (event->kind) {
    case GR_EVENT_TRANSFER_START: add_start(recorder, event->transfer.record); break;
    case GR_EVENT_STEP: add_step(recorder, &event->step); break;
    case GR_EVENT_REWRITE: add(recorder, GR_ENTRY_REWRITE, event->reply.bytes, event->reply.count); break;
    case GR_EVENT_TRANSFER: add_end(recorder, event->transfer.record); break;
    case GR_EVENT_RECOVERY: add_recovery(recorder, event->recovery_bit_ns); break;
    case GR_EVENT_HOLDS: add_holds(recorder, &event->holds); break;
    case GR_EVENT_MMIO: add_mmio(recorder, &event->mmio); break;
    case GR_EVENT_NEW_CHIP: add_new_pins(recorder, event->device); break;
    case GR_EVENT_PIN: add_pin(recorder, GR_ENTRY_PIN, &event->pin); break;
    case GR_EVENT_NEW_CELL:
    case GR_EVENT_CELL: add_cell(recorder, event->cell.model, event->cell.number); break;
    case GR_EVENT_VIOLATION: add_violation(recorder, event->violation); break;
    case GR_EVENT_OUTPUT: add(recorder, GR_ENTRY_OUTPUT, event->text.chars, event->text.length); break;
    case GR_EVENT_CHIP_FAULT:
    case GR_EVENT_NOTE: add(recorder, GR_ENTRY_NOTE, event->text.chars, event->text.length); break;
    case GR_EVENT_BOOT:
    case GR_EVENT_MCU_PIN:
    case GR_EVENT_MESSAGE: break;
    case GR_EVENT_RIG_END: add_rig_end(recorder, event->transfer.record); break;
    }
}

void gr_record_rig(gr_rig *rig) {
    if (!gr_spool_is_open()) return;
    rig_recorder *recorder = gr_rig_allocate(rig, sizeof *recorder);
    *recorder = (rig_recorder){{.on_event = record, .kinds = GR_ALL_EVENTS}, &rig->clock, .rig_number = rig_count++};
    gr_events_subscribe(&rig->events, &recorder->subscriber);
    add(recorder, GR_ENTRY_RIG, NULL, 0);
}
