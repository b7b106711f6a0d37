#include "observers/recording/whole_transfer.h"

#include <string.h>

#include "base/memory.h"

const gr_device *gr_stand_in_for(gr_stand_in *stand_in, const gr_chip_label *label) {
    stand_in->chip.type = label->type;
    stand_in->device.chip = &stand_in->chip;
    memcpy(stand_in->device.name, label->name, sizeof label->name);
    return label->type ? &stand_in->device : NULL;
}

static void add_step(gr_whole_transfer *whole, const gr_entry *entry) {
    if (whole->step_count == whole->capacity) {
        whole->capacity = 2 * whole->capacity + 16;
        whole->steps = gr_resize(whole->steps, whole->capacity * sizeof *whole->steps);
    }
    whole->steps[whole->step_count++] = (gr_timed_step){entry->time_ns, *(const gr_step *)gr_entry_payload(entry)};
}

static void rewrite_reply(gr_whole_transfer *whole, const uint8_t *reply, size_t count) {
    for (size_t i = whole->step_count; i-- > 0 && count > 0;) {
        if (whole->steps[i].step.kind == GR_STEP_READ) whole->steps[i].step.byte = reply[--count];
    }
}

static size_t gather(const gr_whole_transfer *whole, gr_step_kind kind, uint8_t *kept) {
    size_t count = 0;
    for (size_t i = 0; i < whole->step_count; i++) {
        if (whole->steps[i].step.kind != kind) continue;
        if (count < GR_TRANSFER_KEPT_BYTES) kept[count] = whole->steps[i].step.byte;
        count++;
    }
    return count;
}

/* The process died before it said what the transfer meant. */
static void guess_meaning(gr_transfer *transfer) {
    const gr_i2c_frame frame = {transfer->address, transfer->written, gr_transfer_kept(transfer->written_count),
                                transfer->reply, gr_transfer_kept(transfer->reply_count)};
    transfer->is_write = transfer->reply_count == 0;
    if (!transfer->device) return;
    const gr_i2c_meaning meaning = transfer->device->chip->type->framing->decode(&frame);
    transfer->register_code = meaning.register_code;
    transfer->is_write = meaning.is_write;
}

void gr_whole_transfer_read(gr_whole_transfer *whole, gr_cursor *cursor, const gr_entry *begin) {
    const gr_begin_entry opening = *(const gr_begin_entry *)gr_entry_payload(begin);
    gr_transfer *summary = &whole->summary;
    *summary = (gr_transfer){.register_code = GR_NO_REGISTER,
                             .status = GR_I2C_IN_PROGRESS,
                             .address = opening.address,
                             .by_firmware = opening.by_firmware};
    whole->start_ns = begin->time_ns;
    whole->step_count = 0;

    const gr_entry *entry = gr_cursor_next(cursor);
    for (; entry && entry->kind != GR_ENTRY_END; entry = gr_cursor_next(cursor)) {
        if (entry->kind == GR_ENTRY_STEP) add_step(whole, entry);
        if (entry->kind == GR_ENTRY_REWRITE) rewrite_reply(whole, gr_entry_payload(entry), entry->size_bytes);
    }
    if (entry) memcpy(summary, gr_entry_payload(entry), offsetof(gr_transfer, written));
    whole->end_ns = entry ? entry->time_ns : cursor->span.end_ns;
    summary->device = gr_stand_in_for(&whole->stand_in, &opening.chip);
    summary->written_count = gather(whole, GR_STEP_WRITE, summary->written);
    summary->reply_count = gather(whole, GR_STEP_READ, summary->reply);
    if (!entry) guess_meaning(summary);
}
