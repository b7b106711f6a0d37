#include "observers/recording/recorder.h"

#include <string.h>

#include "observers/recording/spool.h"
#include "rig/rig.h"

struct gr_recorder {
    gr_rig *rig;
    unsigned number, cell_count;
    uint32_t bit_ns; /* of the last address */
    gr_holds_entry holds;
};

typedef struct {
    gr_listener listener;
    gr_rig *rig;
    const gr_pin *pin;
    gr_pin_entry entry;
} pin_probe;

typedef struct {
    gr_listener listener;
    gr_rig *rig;
    const gr_cell *cell;
    unsigned number;
} cell_probe;

static unsigned rig_count;

int gr_record_into(int fd) {
    rig_count = 0;
    return gr_spool_open(fd);
}

static void add(const gr_recorder *recorder, gr_entry_kind kind, const void *payload, size_t size_bytes) {
    if (recorder) gr_spool_add(recorder->number, recorder->rig->clock.now_ns, kind, payload, size_bytes);
}

static gr_chip_label label_of(const gr_device *device) {
    gr_chip_label label = {0};
    if (!device) return label;
    label.type = device->chip->type;
    memcpy(label.name, device->name, sizeof label.name);
    return label;
}

void gr_record_rig(gr_rig *rig) {
    if (!gr_spool_is_open()) return;
    gr_recorder *recorder = rig->trace.recorder = gr_rig_allocate(rig, sizeof *recorder);
    *recorder = (gr_recorder){.rig = rig, .number = rig_count++};
    add(recorder, GR_ENTRY_RIG, NULL, 0);
}

void gr_record_rig_end(gr_rig *rig) {
    if (!rig->trace.recorder) return;
    if (rig->bus.active) gr_record_end(rig->trace.recorder);
    add(rig->trace.recorder, GR_ENTRY_RIG_END, NULL, 0);
    rig->trace.recorder = NULL;
}

static void sample_cell(void *context) {
    const cell_probe *probe = context;
    const gr_cell_entry entry = {probe->number, gr_cell_voltage_mv(probe->cell), gr_cell_current_ma(probe->cell)};
    add(probe->rig->trace.recorder, GR_ENTRY_CELL, &entry, sizeof entry);
}

void gr_record_cell(gr_rig *rig, gr_cell *cell) {
    if (!rig->trace.recorder) return;
    cell_probe *probe = gr_rig_allocate(rig, sizeof *probe);
    *probe = (cell_probe){.rig = rig, .cell = cell, .number = ++rig->trace.recorder->cell_count};
    gr_listener_add(&cell->on_change, &probe->listener, sample_cell, probe);
    sample_cell(probe);
}

static void add_pin(pin_probe *probe, gr_entry_kind kind) {
    probe->entry.level = gr_pin_level(probe->pin);
    add(probe->rig->trace.recorder, kind, &probe->entry, sizeof probe->entry);
}

static void sample_pin(void *context) { add_pin(context, GR_ENTRY_PIN); }

void gr_record_chip(gr_rig *rig, const gr_device *device) {
    gr_chip *chip = device->chip;
    for (size_t i = 0; rig->trace.recorder && i < GR_CHIP_MAX_PINS && chip->type->pins[i].name; i++) {
        pin_probe *probe = gr_rig_allocate(rig, sizeof *probe);
        *probe = (pin_probe){.rig = rig, .pin = &chip->pins[i]};
        probe->entry = (gr_pin_entry){.chip = label_of(device), .name = chip->type->pins[i].name};
        gr_listener_add(&chip->pins[i].on_edge, &probe->listener, sample_pin, probe);
        add_pin(probe, GR_ENTRY_NEW_PIN);
    }
}

void gr_record_violation(gr_rig *rig, const gr_violation *violation) {
    if (!rig->trace.recorder) return;
    gr_violation_entry entry = {violation->owner, violation->report.rule, .by_firmware = violation->by_firmware};
    gr_text message = {0};
    _Static_assert(sizeof entry.message >= sizeof message.chars, "a message must fit its entry");
    gr_violation_describe(violation, &message);
    memcpy(entry.message, message.chars, message.length);
    add(rig->trace.recorder, GR_ENTRY_VIOLATION, &entry, offsetof(gr_violation_entry, message) + message.length + 1);
}

void gr_record_begin(gr_recorder *recorder) {
    const gr_transfer *transfer = &recorder->rig->bus.transfer;
    const gr_begin_entry entry = {label_of(transfer->device), transfer->address, transfer->by_firmware};
    gr_record_holds(recorder); /* a real board can have freed SDA */
    add(recorder, GR_ENTRY_BEGIN, &entry, sizeof entry);
}

void gr_record_address(gr_recorder *recorder, uint8_t address_byte, bool ack, uint32_t speed_hz) {
    recorder->bit_ns = (uint32_t)GR_S / speed_hz;
    gr_record_step(recorder, GR_STEP_ADDRESS, address_byte, ack);
}

void gr_record_step(gr_recorder *recorder, gr_step_kind kind, uint8_t byte, bool ack) {
    add(recorder, GR_ENTRY_STEP, &(gr_step){recorder->bit_ns, (uint8_t)kind, byte, ack}, sizeof(gr_step));
}

void gr_record_rewrite(gr_recorder *recorder, const uint8_t *reply, size_t count) {
    add(recorder, GR_ENTRY_REWRITE, reply, count);
}

void gr_record_end(gr_recorder *recorder) {
    add(recorder, GR_ENTRY_END, &recorder->rig->bus.transfer, offsetof(gr_transfer, written));
}

void gr_record_recovery(gr_recorder *recorder, gr_ns bit_ns) {
    add(recorder, GR_ENTRY_RECOVERY, &(gr_step){.bit_ns = (uint32_t)bit_ns}, sizeof(gr_step));
}

void gr_record_holds(gr_recorder *recorder) {
    const gr_holds_entry holds = {recorder->rig->bus.scl.until_ns, recorder->rig->bus.sda.until_ns};
    if (memcmp(&holds, &recorder->holds, sizeof holds) == 0) return;
    recorder->holds = holds;
    add(recorder, GR_ENTRY_HOLDS, &holds, sizeof holds);
}

void gr_record_mmio(gr_recorder *recorder, const gr_mmio_access *access) {
    const gr_mmio_entry entry = {label_of(access->device), access->row, access->value, access->is_write,
                                 access->by_firmware};
    add(recorder, GR_ENTRY_MMIO, &entry, sizeof entry);
}

void gr_record_text(gr_recorder *recorder, gr_event_kind kind, const char *text, size_t length) {
    add(recorder, kind == GR_EVENT_OUTPUT ? GR_ENTRY_OUTPUT : GR_ENTRY_NOTE, text, length);
}
