/* The log for people: the lines of the trace, with texts and violations in full. */
#include "observers/characters.h"
#include "observers/event_line.h"
#include "observers/recording/log.h"

static void end_with_text(FILE *file, const char *text, size_t length) {
    for (size_t i = 0; i < length;) {
        const gr_character character = gr_first_character(text + i, length - i);
        for (const size_t end = i + character.size_bytes; i < end; i++) {
            if (gr_is_control(character)) fprintf(file, "\\x%02X", (unsigned char)text[i]);
            else fputc(text[i], file);
        }
    }
    fputc('\n', file);
}

static void put_event(FILE *file, const gr_trace_entry *event, const char *ending) {
    gr_text line = {0};
    gr_format_event(&line, event);
    fputs(line.chars, file);
    fputs(ending, file);
}

static void put_test(FILE *file, const char *name, size_t length) {
    fputs("== test ", file);
    end_with_text(file, name, length);
}

static void put_rig(FILE *file, unsigned number) { fprintf(file, "-- rig %u\n", number); }

static void put_transfer(FILE *file, const gr_whole_transfer *whole) {
    put_event(file, &(gr_trace_entry){whole->start_ns, GR_EVENT_TRANSFER, .transfer = whole->summary}, "\n");
}

static void put_mmio(FILE *file, gr_ns time_ns, const gr_mmio_entry *mmio) {
    gr_stand_in stand_in;
    const gr_mmio_access access = {gr_stand_in_for(&stand_in, &mmio->chip), mmio->row, mmio->value, mmio->is_write,
                                   mmio->by_firmware};
    put_event(file, &(gr_trace_entry){time_ns, GR_EVENT_MMIO, .mmio = access}, "\n");
}

static void put_pin(FILE *file, gr_ns time_ns, const gr_pin_entry *pin) {
    gr_stand_in stand_in;
    const gr_pin_change change = {gr_stand_in_for(&stand_in, &pin->chip), pin->name, pin->level};
    put_event(file, &(gr_trace_entry){time_ns, GR_EVENT_PIN, .pin = change}, "\n");
}

static void put_violation(FILE *file, gr_ns time_ns, const gr_violation_entry *violation) {
    put_event(file, &(gr_trace_entry){time_ns, GR_EVENT_VIOLATION, .text = ""}, "");
    fprintf(file, "%s.%s: %s\n", violation->owner, violation->rule->name, violation->message);
}

static void put_text(FILE *file, const gr_entry *entry, gr_event_kind kind) {
    put_event(file, &(gr_trace_entry){entry->time_ns, kind, .text = ""}, "");
    end_with_text(file, gr_entry_payload(entry), entry->size_bytes);
}

static void put_entry(FILE *file, const gr_entry *entry) {
    switch (entry->kind) {
    case GR_ENTRY_MMIO: put_mmio(file, entry->time_ns, gr_entry_payload(entry)); break;
    case GR_ENTRY_PIN: put_pin(file, entry->time_ns, gr_entry_payload(entry)); break;
    case GR_ENTRY_VIOLATION: put_violation(file, entry->time_ns, gr_entry_payload(entry)); break;
    case GR_ENTRY_OUTPUT: put_text(file, entry, GR_EVENT_OUTPUT); break;
    case GR_ENTRY_NOTE: put_text(file, entry, GR_EVENT_NOTE); break;
    default: break;
    }
}

const gr_log_style gr_text_log = {"", put_test, put_rig, put_transfer, put_entry};
