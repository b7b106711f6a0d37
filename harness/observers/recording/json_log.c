/* The log for programs: JSON Lines, version 1. */
#include <inttypes.h>
#include <string.h>

#include "bus/fault.h"
#include "observers/recording/json_string.h"
#include "observers/recording/log.h"

/* From whole numbers, since a double loses the microseconds of a long run. */
static void put_seconds(FILE *file, const char *key, gr_ns time_ns) {
    fprintf(file, ",\"%s\":%" PRIu64 ".%09" PRIu64, key, time_ns / GR_S, time_ns % GR_S);
}

static void open_event(FILE *file, const char *event, gr_ns time_ns) {
    fprintf(file, "{\"event\":\"%s\"", event);
    put_seconds(file, "time_s", time_ns);
}

static void put_string(FILE *file, const char *key, const char *value) {
    if (!value) return;
    fprintf(file, ",\"%s\":", key);
    gr_put_json_string(file, value, strlen(value));
}

static void put_source(FILE *file, bool by_firmware) {
    put_string(file, "source", by_firmware ? "firmware" : "script");
}

static void put_set_names(FILE *file, const char *key, const char *const *names, uint32_t bits) {
    const char *separator = "";
    fprintf(file, ",\"%s\":[", key);
    for (unsigned bit = 0; bits; bit++, bits >>= 1) {
        if (!(bits & 1)) continue;
        fprintf(file, "%s\"%s\"", separator, names[bit]);
        separator = ",";
    }
    fputc(']', file);
}

static void put_value(FILE *file, const gr_register *row, int64_t value, bool is_write) {
    fprintf(file, ",\"value\":%" PRId64, value);
    if (row) put_string(file, "unit", row->unit);
    if (row && gr_register_names_bits(row, is_write))
        put_set_names(file, "bits", row->bit_names, gr_register_named_bits(row, (uint32_t)value));
}

static void put_bytes(FILE *file, const char *key, const gr_whole_transfer *whole, gr_step_kind kind) {
    const char *separator = "";
    fprintf(file, ",\"%s\":[", key);
    for (size_t i = 0; i < whole->step_count; i++) {
        if (whole->steps[i].step.kind != kind) continue;
        fprintf(file, "%s%u", separator, whole->steps[i].step.byte);
        separator = ",";
    }
    fputc(']', file);
}

static void put_transfer(FILE *file, const gr_whole_transfer *whole) {
    static const char *const verdicts[] = {[GR_CRC_GOOD] = "good", [GR_CRC_BAD] = "bad", [GR_CRC_MISSING] = "missing"};
    const gr_transfer *transfer = &whole->summary;
    const gr_transfer_content content = gr_transfer_decode(transfer);
    unsigned acked_count = 0;
    for (size_t i = 0; i < whole->step_count; i++)
        acked_count += whole->steps[i].step.kind == GR_STEP_ADDRESS && whole->steps[i].step.ack;

    open_event(file, "transfer", whole->start_ns);
    put_source(file, transfer->by_firmware);
    fprintf(file, ",\"address\":%u", transfer->address);
    put_bytes(file, "written", whole, GR_STEP_WRITE);
    put_bytes(file, "reply", whole, GR_STEP_READ);
    put_string(file, "status", gr_i2c_status_name(transfer->status));
    fprintf(file, ",\"addresses_acked\":%u", acked_count);
    if (transfer->device) put_string(file, "chip", transfer->device->name);
    if (content.row) put_string(file, "register", content.row->name);
    put_string(file, "direction", transfer->is_write ? "write" : "read");
    if (content.has_value) put_value(file, content.row, content.value, transfer->is_write);
    put_string(file, "crc", verdicts[content.crc]);
    if (transfer->stretch_ns) put_seconds(file, "stretch_s", transfer->stretch_ns);
    if (transfer->fault_kinds) put_set_names(file, "faults", gr_fault_kind_names, transfer->fault_kinds);
    if (transfer->rewritten) fputs(",\"rewritten\":true", file);
    fputs("}\n", file);
}

static void put_mmio(FILE *file, gr_ns time_ns, const gr_mmio_entry *mmio) {
    open_event(file, "mmio", time_ns);
    put_source(file, mmio->by_firmware);
    fprintf(file, ",\"address\":%" PRId32, mmio->row->code);
    put_string(file, "chip", mmio->chip.name);
    put_string(file, "register", mmio->row->name);
    put_string(file, "direction", mmio->is_write ? "write" : "read");
    put_value(file, mmio->row, mmio->value, mmio->is_write);
}

static void put_pin(FILE *file, gr_ns time_ns, const gr_pin_entry *pin) {
    open_event(file, "pin", time_ns);
    put_string(file, "chip", pin->chip.name);
    put_string(file, "pin", pin->name);
    fprintf(file, ",\"level\":%d", pin->level);
}

static void put_violation(FILE *file, gr_ns time_ns, const gr_violation_entry *violation) {
    open_event(file, "violation", time_ns);
    put_source(file, violation->by_firmware);
    fprintf(file, ",\"rule\":\"%s.%s\"", violation->owner, violation->rule->name);
    put_string(file, "severity", violation->rule->severity == GR_ERROR ? "error" : "warning");
    put_string(file, "message", violation->message);
}

static void put_text(FILE *file, const char *event, const gr_entry *entry) {
    open_event(file, event, entry->time_ns);
    fputs(",\"text\":", file);
    gr_put_json_string(file, gr_entry_payload(entry), entry->size_bytes);
}

static void put_entry(FILE *file, const gr_entry *entry) {
    switch (entry->kind) {
    case GR_ENTRY_MMIO: put_mmio(file, entry->time_ns, gr_entry_payload(entry)); break;
    case GR_ENTRY_PIN: put_pin(file, entry->time_ns, gr_entry_payload(entry)); break;
    case GR_ENTRY_VIOLATION: put_violation(file, entry->time_ns, gr_entry_payload(entry)); break;
    case GR_ENTRY_OUTPUT: put_text(file, "output", entry); break;
    case GR_ENTRY_NOTE: put_text(file, "note", entry); break;
    default: return;
    }
    fputs("}\n", file);
}

static void put_test(FILE *file, const char *name, size_t length) {
    fputs("{\"event\":\"test\",\"name\":", file);
    gr_put_json_string(file, name, length);
    fputs("}\n", file);
}

static void put_rig(FILE *file, unsigned number) { fprintf(file, "{\"event\":\"rig\",\"number\":%u}\n", number); }

const gr_log_style gr_json_log = {"{\"gaugerig_log\":1}\n", put_test, put_rig, put_transfer, put_entry};
