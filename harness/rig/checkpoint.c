#include "rig/checkpoint.h"

#include <string.h>

#define STATE_SIZE offsetof(gr_rig, violations)

struct gr_checkpoint {
    gr_rig *rig;
    size_t block_count, device_count, chip_fault_count, term_count;
    uint64_t event_total;
    char bytes[]; /* the rig's state, its events, then each block */
};

static size_t events_size(const gr_rig *rig) { return gr_trace_count(&rig->trace) * sizeof(gr_trace_entry); }

gr_checkpoint *gr_checkpoint_take(gr_rig *rig) {
    const bool is_observed = rig->events.subscribers != &rig->trace.subscriber;
    if (rig->tenants.count || rig->violations.count || rig->bus.wire || is_observed) return NULL;
    const size_t block_count = rig->blocks.count;
    size_t size = sizeof(gr_checkpoint) + STATE_SIZE + events_size(rig);
    for (size_t i = 0; i < block_count; i++) size += ((gr_block *)rig->blocks.items[i])->size;

    gr_checkpoint *checkpoint = gr_rig_allocate(rig, size);
    *checkpoint = (gr_checkpoint){
        rig, block_count, rig->devices.count, rig->chip_faults.count, rig->terms.count, rig->trace.total};
    char *cursor = mempcpy(mempcpy(checkpoint->bytes, rig, STATE_SIZE), rig->trace.entries, events_size(rig));
    for (size_t i = 0; i < block_count; i++) {
        const gr_block *block = rig->blocks.items[i];
        cursor = mempcpy(cursor, block->bytes, block->size);
    }
    return checkpoint;
}

static const char *take_back(void *place, const char *cursor, size_t size) {
    memcpy(place, cursor, size);
    return cursor + size;
}

void gr_checkpoint_restore(const gr_checkpoint *checkpoint) {
    gr_rig *rig = checkpoint->rig;
    gr_rig_shed(rig, checkpoint->block_count + 1);
    rig->devices.count = checkpoint->device_count;
    rig->chip_faults.count = checkpoint->chip_fault_count;
    rig->terms.count = checkpoint->term_count;
    rig->trace.total = checkpoint->event_total;

    const char *cursor = take_back(rig->trace.entries, take_back(rig, checkpoint->bytes, STATE_SIZE), events_size(rig));
    for (size_t i = 0; i < checkpoint->block_count; i++) {
        gr_block *block = rig->blocks.items[i];
        cursor = take_back(block->bytes, cursor, block->size);
    }
}
