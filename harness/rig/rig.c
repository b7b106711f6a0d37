#include "rig/rig.h"

#include <stdlib.h>

typedef struct {
    gr_cell cell;
    gr_rig *rig;
    unsigned number;
    gr_listener listener;
} mounted_cell;

gr_rig *gr_rig_new(uint64_t seed) {
    gr_rig *rig = gr_allocate(sizeof *rig);
    rig->random = (gr_random){seed};
    gr_scheduler_init(&rig->scheduler, &rig->clock);
    rig->events.clock = &rig->clock;
    gr_trace_subscribe(&rig->trace, &rig->events);
    gr_bus_init(&rig->bus, &rig->scheduler, &rig->events);
    rig->controller = (gr_controller){.bus = &rig->bus, .task = &rig->scheduler.script};
    return rig;
}

void gr_rig_shed(gr_rig *rig, size_t kept_block_count) {
    for (size_t i = 0; i < rig->tenants.count; i++) {
        gr_tenant *tenant = rig->tenants.items[i];
        tenant->free(tenant);
    }
    rig->tenants.count = 0;
    while (rig->blocks.count > kept_block_count) free(rig->blocks.items[--rig->blocks.count]);
    gr_violations_free(&rig->violations);
    rig->violations = (gr_violations){0};
}

void gr_rig_free(gr_rig *rig) {
    GR_EMIT(&rig->events, GR_EVENT_RIG_END,
            .transfer = {rig->bus.active ? &rig->bus.transfer : NULL, rig->bus.start_ns});
    rig->events.wanted_kinds = 0; /* taking firmware apart is no part of the test */
    gr_rig_shed(rig, 0);
    free(rig->blocks.items);
    free(rig->tenants.items);
    free(rig->terms.items);
    free(rig->devices.items);
    free(rig->chip_faults.items);
    free(rig);
}

void *gr_rig_allocate(gr_rig *rig, size_t size) {
    gr_block *block = gr_allocate(sizeof *block + size);
    block->size = size;
    gr_list_add(&rig->blocks, block);
    return block->bytes;
}

static bool apply_cell_settings(gr_cell_options *options, const gr_setting *settings, gr_text *error) {
    if (!gr_settings_apply(settings, &gr_cell_option_table, 1, options, error)) return false;
    const char *conflict = gr_cell_options_conflict(options);
    if (conflict) gr_text_add(error, "%s", conflict);
    return !conflict;
}

static void emit_cell(void *context) {
    const mounted_cell *mounted = context;
    GR_EMIT(&mounted->rig->events, GR_EVENT_CELL, .cell = {&mounted->cell, mounted->number});
}

gr_cell *gr_rig_add_cell(gr_rig *rig, const gr_chemistry *chemistry, const gr_setting *settings, gr_text *error) {
    gr_cell_options options = gr_cell_default_options();
    if (!apply_cell_settings(&options, settings, error)) return NULL;
    mounted_cell *mounted = gr_rig_allocate(rig, sizeof *mounted);
    mounted->rig = rig;
    mounted->number = ++rig->cell_count;
    gr_cell_init(&mounted->cell, &rig->clock, chemistry, &options);
    gr_listener_add(&mounted->cell.on_change, &mounted->listener, emit_cell, mounted);
    GR_EMIT(&rig->events, GR_EVENT_NEW_CELL, .cell = {&mounted->cell, mounted->number});
    return &mounted->cell;
}

bool gr_rig_set_cell(gr_cell *cell, const gr_setting *settings, gr_text *error) {
    gr_cell_options options = cell->options;
    if (!apply_cell_settings(&options, settings, error)) return false;
    gr_cell_configure(cell, &options);
    return true;
}

void gr_rig_note(gr_rig *rig, const char *text) { gr_emit_note(&rig->events, text); }

static void keep_lead_up(gr_rig *rig, gr_violation_record *violation) {
    const size_t kept_count = gr_trace_count(&rig->trace);
    gr_trace_entry *events = gr_rig_allocate(rig, GR_LEAD_UP_EVENTS * sizeof *events);
    size_t count = 0;
    for (size_t i = kept_count < GR_LEAD_UP_EVENTS ? 0 : kept_count - GR_LEAD_UP_EVENTS + 1; i < kept_count; i++)
        events[count++] = *gr_trace_at(&rig->trace, i);
    if (rig->bus.active) events[count++] = gr_bus_unfinished_entry(&rig->bus);
    violation->lead_up = events;
    violation->lead_up_count = count;
}

void gr_rig_report(gr_rig *rig, gr_violation violation) {
    gr_violation_record *first = gr_violations_add(&rig->violations, &violation, rig->clock.now_ns);
    if (first) keep_lead_up(rig, first);
    GR_EMIT(&rig->events, GR_EVENT_VIOLATION, .violation = &violation);
}

gr_fault *gr_rig_inject(gr_rig *rig, const gr_fault_spec *spec) {
    gr_fault *fault = gr_rig_allocate(rig, sizeof *fault);
    fault->spec = *spec;
    fault->random = gr_random_split(&rig->random);
    fault->expires_ns = GR_NEVER;
    if (spec->kind == GR_FAULT_IN_CHIP) gr_list_add(&rig->chip_faults, fault);
    else gr_bus_arm(&rig->bus, fault);
    return fault;
}
