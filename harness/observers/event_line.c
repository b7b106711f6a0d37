#include "observers/event_line.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "bus/fault.h"
#include "observers/characters.h"

#define SHOWN_BYTES 12
#define NOTABLE_STRETCH_NS GR_MS

static void add_bytes(gr_text *text, const uint8_t *bytes, size_t count) {
    for (size_t i = 0; i < count && i < SHOWN_BYTES; i++) gr_text_add(text, "%s%02X", i ? " " : "", bytes[i]);
    if (count > SHOWN_BYTES) gr_text_add(text, " +%zu more", count - SHOWN_BYTES);
}

static void add_bits(gr_text *text, const gr_register *row, uint32_t raw, bool is_write) {
    const uint32_t bits = gr_register_names_bits(row, is_write) ? gr_register_named_bits(row, raw) : 0;
    const char *separator = " <";
    for (unsigned bit = 0; bits >> bit; bit++) {
        if (!(bits >> bit & 1)) continue;
        gr_text_add(text, "%s%s", separator, row->bit_names[bit]);
        separator = " ";
    }
    if (bits) gr_text_add(text, ">");
}

static void add_value(gr_text *text, const gr_transfer *transfer, const gr_transfer_content *content) {
    const char *unit = content->row ? content->row->unit : NULL;
    if (unit) {
        gr_text_add(text, " = %" PRId64 "%s%s", content->value, isdigit((unsigned char)unit[0]) ? " x " : " ", unit);
    } else {
        const int digits = 2 * (int)gr_register_size(transfer->device->chip->type->registers, content->row);
        gr_text_add(text, " = 0x%0*" PRIX32, digits, (uint32_t)content->value);
        add_bits(text, content->row, (uint32_t)content->value, transfer->is_write);
    }
}

static void add_access(gr_text *text, bool by_firmware, bool is_write) {
    gr_text_add(text, "%-9s %s ", by_firmware ? "firmware" : "script", is_write ? "write" : "read ");
}

static void add_mmio(gr_text *text, const gr_mmio_access *access) {
    add_access(text, access->by_firmware, access->is_write);
    gr_text_add(text, "%s.%s = 0x%04X", access->device->name, access->row->name, access->value);
    add_bits(text, access->row, access->value, access->is_write);
}

static void add_transfer(gr_text *text, const gr_transfer *transfer) {
    static const char *const crc_notes[] = {
        [GR_CRC_NONE] = "", [GR_CRC_GOOD] = "", [GR_CRC_BAD] = "  BAD CRC", [GR_CRC_MISSING] = "  NO CRC"};
    const gr_transfer_content content = gr_transfer_decode(transfer);

    add_access(text, transfer->by_firmware, transfer->is_write);
    if (transfer->device) gr_text_add(text, "%s", transfer->device->name);
    else gr_text_add(text, "address 0x%02X", transfer->address);
    if (content.row) gr_text_add(text, ".%s", content.row->name);
    else if (transfer->register_code != GR_NO_REGISTER) gr_text_add(text, ".0x%02X", (unsigned)transfer->register_code);
    if (transfer->device && content.has_value) add_value(text, transfer, &content);

    if (transfer->written_count || transfer->reply_count) {
        gr_text_add(text, "  [");
        add_bytes(text, transfer->written, transfer->written_count);
        if (transfer->reply_count) gr_text_add(text, "%s> ", transfer->written_count ? " " : "");
        add_bytes(text, transfer->reply, transfer->reply_count);
        gr_text_add(text, "]");
    }
    gr_text_add(text, "%s", crc_notes[content.crc]);
    if (transfer->bridge_stretch_ns)
        gr_text_add(text, "  bridge +%.1f ms", 1000 * gr_ns_to_s(transfer->bridge_stretch_ns));
    if (transfer->stretch_ns >= NOTABLE_STRETCH_NS)
        gr_text_add(text, "  stretched %.1f ms", 1000 * gr_ns_to_s(transfer->stretch_ns));
    if (transfer->status != GR_I2C_OK) gr_text_add(text, "  -> %s", gr_i2c_status_name(transfer->status));
    for (unsigned kind = 0; gr_fault_kind_names[kind]; kind++) {
        if (transfer->fault_kinds & 1U << kind) gr_text_add(text, "  (fault: %s)", gr_fault_kind_names[kind]);
    }
    if (transfer->rewritten) gr_text_add(text, "  (rewritten)");
}

static void add_words(gr_text *text, const char *source, const char *words) {
    gr_text_add(text, "%-9s ", source);
    const size_t length = strlen(words);
    size_t added_length = 0;
    for (size_t i = 0; i < length;) {
        const gr_character character = gr_first_character(words + i, length - i);
        if (gr_is_control(character)) {
            gr_text_add(text, "%.*s", (int)(i - added_length), words + added_length);
            for (added_length = i; added_length < i + character.size_bytes; added_length++)
                gr_text_add(text, "\\x%02X", (unsigned char)words[added_length]);
        }
        i += character.size_bytes;
    }
    gr_text_add(text, "%s", words + added_length);
}

void gr_format_event(gr_text *text, const gr_trace_entry *event) {
    gr_text_add(text, "%4" PRIu64 ".%06" PRIu64 "  ", event->time_ns / GR_S, event->time_ns % GR_S / GR_US);
    switch (event->kind) {
    case GR_EVENT_TRANSFER: add_transfer(text, &event->transfer); break;
    case GR_EVENT_MMIO: add_mmio(text, &event->mmio); break;
    case GR_EVENT_PIN:
        gr_text_add(text, "pin       %s.%s %s", event->pin.device->name, event->pin.name,
                    event->pin.level ? "high" : "low");
        break;
    case GR_EVENT_OUTPUT: add_words(text, "printed", event->text); break;
    case GR_EVENT_VIOLATION: add_words(text, "violation", event->text); break;
    default: add_words(text, "rig", event->text); break;
    }
}
