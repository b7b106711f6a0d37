/* Fills a probe from the rig's events and the chips' replies. */
#include <stdlib.h>
#include <string.h>

#include "firmware/guard.h"
#include "probe.h"
#include "sim/maths.h"

#define LONGEST_TEXT 1000
#define JOURNAL_WAKE_BYTES ((size_t)1 << 18)
#define JOURNAL_MOST_BYTES ((size_t)1 << 22)
#define WRITES_WITH_SITES 300

/* A value that changes with each write would never repeat, so one register has a limit of its own. */
#define VALUES_PER_REGISTER 8

static void wake_script(const gr_probe *probe) {
    gr_scheduler_wake(&probe->rig->scheduler, &probe->rig->scheduler.script);
}

static void spend(gr_probe *probe, uint64_t effort) {
    probe->effort += effort;
    if (probe->effort >= probe->effort_limit) wake_script(probe);
}

static void note_site(const gr_probe *probe, gr_call_site *site) {
    const gr_firmware *firmware = probe->firmware;
    const bool is_on_its_stack = firmware && firmware == gr_running_firmware && firmware->code.end;
    site->count = is_on_its_stack ? gr_guard_call_stack(firmware, 0, site->offsets, GR_COUNT(site->offsets)) : 0;
}

static void write_journal(gr_probe *probe, const void *lead, size_t lead_length, const void *rest, size_t rest_length) {
    if (rest_length > LONGEST_TEXT) rest_length = LONGEST_TEXT;
    const gr_journal_head head = {probe->rig->clock.now_ns, lead_length + rest_length};
    const size_t needed = probe->journal_length + sizeof head + head.length;
    spend(probe, GR_EFFORT_OUTPUT);
    if (needed > JOURNAL_WAKE_BYTES) wake_script(probe);
    if (needed > JOURNAL_MOST_BYTES) return;
    if (needed > probe->journal_capacity) {
        probe->journal_capacity = 2 * needed;
        probe->journal = gr_resize(probe->journal, probe->journal_capacity);
    }
    char *cursor = mempcpy(probe->journal + probe->journal_length, &head, sizeof head);
    memcpy(mempcpy(cursor, lead, lead_length), rest, rest_length);
    probe->journal_length = needed;
}

gr_tally *gr_probe_tally(gr_probe *probe, uint32_t key) {
    for (size_t i = 0; i < probe->tally_count; i++) {
        if (probe->tallies[i].key == key) return &probe->tallies[i];
    }
    if (probe->tally_count == GR_PROBE_TALLIES) return NULL;
    probe->tallies[probe->tally_count] = (gr_tally){.key = key};
    return &probe->tallies[probe->tally_count++];
}

static uint32_t key_of(uint8_t address, const gr_register *row, bool is_write) {
    return (row ? (uint32_t)row->code + 1 : 0) << 8 | (uint32_t)address << 1 | !is_write;
}

static void count(const gr_probe *probe, gr_tally *tally, gr_ns time_ns) {
    if (tally->count++ == 0) {
        tally->first_ns = tally->last_ns = time_ns;
        if (probe->repeats) note_site(probe, &tally->site);
    }
    const gr_ns since_ns = tally->last_ns > probe->mark_ns ? tally->last_ns : probe->mark_ns;
    if (time_ns > since_ns + tally->silence_ns) tally->silence_ns = time_ns - since_ns;

    gr_ns gap_ns = time_ns - tally->last_ns;
    for (gr_ns *kept = tally->longest_gaps_ns; kept < tally->longest_gaps_ns + GR_COUNT(tally->longest_gaps_ns);
         kept++) {
        const gr_ns shorter_ns = gr_ns_min(gap_ns, *kept);
        *kept += gap_ns - shorter_ns;
        gap_ns = shorter_ns;
    }
    tally->last_ns = time_ns;
}

static void count_reply(const gr_probe *probe, gr_tally *tally, uint32_t own_raw, int64_t sent) {
    if (tally->count == 0 || sent < tally->lowest) tally->lowest = sent;
    if (tally->count == 0 || sent > tally->highest) tally->highest = sent;
    tally->has_moved |= tally->count > 0 && own_raw != tally->own_raw;
    tally->own_raw = own_raw;
    tally->latest = sent;
    count(probe, tally, probe->rig->clock.now_ns);
}

static uint32_t pass_reply(gr_reply_tap *tap, const gr_chip *chip, const gr_register *row, uint32_t raw) {
    gr_probe *probe = (gr_probe *)(void *)((char *)tap - offsetof(gr_probe, tap));
    const gr_transfer *transfer = &probe->rig->bus.transfer;
    probe->was_tapped = true;
    gr_tally *tally = transfer->by_firmware && row->quantity
                          ? gr_probe_tally(probe, GR_KEY_REPLY | key_of(transfer->address, row, false))
                          : NULL;
    if (!tally) return raw;
    const uint32_t sent = tally->is_pinned ? tally->pinned_raw : raw;
    tally->is_tapped = true;
    count_reply(probe, tally, raw, gr_register_number(chip->type->registers, row, sent));
    return sent;
}

/* For a chip that does not call gr_chip_reply. */
static void count_untapped_reply(gr_probe *probe, const gr_transfer *transfer, uint32_t key) {
    const gr_transfer_content content = gr_transfer_decode(transfer);
    gr_tally *tally = content.has_value ? gr_probe_tally(probe, GR_KEY_REPLY | key) : NULL;
    if (tally) count_reply(probe, tally, (uint32_t)content.value, content.value);
}

static gr_noted_transfer *note_transfer(const gr_probe *probe, gr_noted_transfers *all, const gr_event *event) {
    if (all->count == all->capacity) {
        all->capacity = 2 * all->capacity + 32;
        all->list = gr_resize(all->list, all->capacity * sizeof *all->list);
    }
    gr_noted_transfer *noted = &all->list[all->count++];
    gr_trace_entry_copy(&noted->entry, event);
    noted->nth = noted->site.count = 0;
    noted->effort = gr_probe_effort(probe);
    return noted;
}

/* Takes the first few transfers with the same register, direction, length of reply and first three written bytes. */
static void sample(gr_probe *probe, gr_tally *tally, const gr_event *event, uint64_t nth) {
    const gr_transfer *transfer = event->transfer.record;
    if (tally->sample_count >= VALUES_PER_REGISTER * probe->repeats) return;
    uint64_t signature = (uint64_t)tally->key << 8 | (transfer->reply_count & 0xFF);
    for (size_t i = 0; i < 3; i++)
        signature = signature << 9 | (i < transfer->written_count ? transfer->written[i] + 1U : 0);

    for (size_t step = 0; step < GR_PROBE_SAMPLES; step++) {
        const size_t slot = (signature % 4093 + step) % GR_PROBE_SAMPLES;
        if (probe->sampled[slot].count > 0 && probe->sampled[slot].signature != signature) continue;
        probe->sampled[slot].signature = signature;
        if (probe->sampled[slot].count++ >= probe->repeats) return;
        tally->sample_count++;
        note_transfer(probe, &probe->samples, event)->nth = nth;
        return;
    }
}

static void note_strike(gr_probe *probe, gr_ns time_ns) {
    if (probe->first_strike_ns != GR_NEVER) return;
    probe->first_strike_ns = time_ns;
    note_site(probe, &probe->strike_site);
    wake_script(probe);
}

static void on_transfer(gr_probe *probe, const gr_event *event) {
    const gr_transfer *transfer = event->transfer.record;
    const bool was_tapped = probe->was_tapped;
    probe->was_tapped = false;
    spend(probe, GR_EFFORT_TRANSFER);
    if (!transfer->device || !transfer->by_firmware) return;
    if (transfer->fault_kinds) note_strike(probe, event->transfer.start_ns);

    const gr_register *row = gr_chip_register(transfer->device->chip, transfer->register_code);
    const uint32_t key = key_of(transfer->address, row, transfer->is_write);
    const uint64_t nth_of_chip = ++probe->attempt_counts[key & 0xFF];
    gr_tally *tally = gr_probe_tally(probe, key);
    probe->last_attempt_ns = event->time_ns;
    probe->last_failed_key = transfer->status == GR_I2C_OK ? 0 : key;
    probe->failed_count += transfer->status != GR_I2C_OK;
    if (tally) tally->attempt_count++;
    if (!tally || transfer->status != GR_I2C_OK) return;

    count(probe, tally, event->transfer.start_ns);
    if (probe->repeats) sample(probe, tally, event, row ? tally->attempt_count : nth_of_chip);
    if (!transfer->is_write && !was_tapped && row && row->quantity) count_untapped_reply(probe, transfer, key);
    if (transfer->is_write && probe->writes.count < GR_PROBE_WRITES) {
        gr_noted_transfer *noted = note_transfer(probe, &probe->writes, event);
        if (probe->repeats && probe->writes.count <= WRITES_WITH_SITES) note_site(probe, &noted->site);
    }
}

static void on_violation(gr_probe *probe, const gr_violation *violation) {
    for (size_t i = 0; i < probe->breach_count; i++) {
        if (probe->breaches[i].rule == violation->report.rule) return;
    }
    if (probe->breach_count == GR_PROBE_BREACHES || violation->report.rule->severity != GR_ERROR) return;
    gr_breach_site *breach = &probe->breaches[probe->breach_count++];
    breach->rule = violation->report.rule;
    breach->owner = violation->owner;
    note_site(probe, &breach->site);
}

static void on_event(gr_subscriber *subscriber, const gr_event *event) {
    gr_probe *probe = (gr_probe *)subscriber;
    switch (event->kind) {
    case GR_EVENT_TRANSFER: on_transfer(probe, event); break;
    case GR_EVENT_VIOLATION: on_violation(probe, event->violation); break;
    case GR_EVENT_HOLDS:
        /* A transfer that a fault holds may never end. */
        if (probe->rig->bus.active && probe->rig->bus.transfer.fault_kinds) note_strike(probe, event->time_ns);
        break;
    case GR_EVENT_CHIP_FAULT: note_strike(probe, event->time_ns); break;
    case GR_EVENT_OUTPUT: write_journal(probe, "L", 1, event->text.chars, event->text.length); break;
    case GR_EVENT_MESSAGE:
        write_journal(probe, (uint8_t[]){'M', event->message->address}, 2, event->message->written,
                      gr_transfer_kept(event->message->written_count));
        break;
    case GR_EVENT_MCU_PIN:
        write_journal(probe, (uint8_t[]){'P', (uint8_t)event->mcu_pin.number, event->mcu_pin.level}, 3, "", 0);
        break;
    default: spend(probe, GR_EFFORT_BOOT); write_journal(probe, "B", 1, "", 0);
    }
}

void gr_probe_start(gr_probe *probe, gr_rig *rig, uint64_t repeats) {
    memset(probe, 0, offsetof(gr_probe, tallies));
    if (repeats) memset(probe->sampled, 0, sizeof probe->sampled);
    probe->samples.count = probe->writes.count = 0;
    probe->subscriber.on_event = on_event;
    probe->subscriber.kinds = GR_EVENTS(GR_EVENT_TRANSFER) | GR_EVENTS(GR_EVENT_VIOLATION) |
                              GR_EVENTS(GR_EVENT_CHIP_FAULT) | GR_EVENTS(GR_EVENT_HOLDS) | GR_EVENTS(GR_EVENT_OUTPUT) |
                              GR_EVENTS(GR_EVENT_MESSAGE) | GR_EVENTS(GR_EVENT_MCU_PIN) | GR_EVENTS(GR_EVENT_BOOT);
    probe->tap.pass = pass_reply;
    probe->rig = rig;
    probe->repeats = repeats;
    probe->effort_limit = UINT64_MAX;
    probe->first_strike_ns = GR_NEVER;
    gr_events_subscribe(&rig->events, &probe->subscriber);
    for (size_t i = 0; i < rig->devices.count; i++) ((gr_device *)rig->devices.items[i])->chip->tap = &probe->tap;
}

void gr_probe_free(gr_probe *probe) {
    free(probe->samples.list);
    free(probe->writes.list);
    free(probe->journal);
    /* Its rig may be collected after it, and firmware's destructors may print. */
    probe->subscriber.kinds = 0;
}
