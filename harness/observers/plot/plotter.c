#include "observers/plot/plotter.h"

#include "sim/maths.h"

static void sample_cell(gr_cell_record *record, gr_ns time_ns) {
    gr_clock then = {.now_ns = time_ns};
    record->before.clock = &then;
    gr_series_add(&record->voltage_mv, time_ns, gr_cell_voltage_mv(&record->before));
    record->before.clock = NULL;
    gr_series_add(&record->charge_pct, time_ns,
                  gr_clamp(gr_segment_levels(&record->before.segment, time_ns).charge_pct, 0, 100));
}

/* The cell has a closed form between changes, so the stretch that has just ended is sampled in hindsight. */
static void catch_up_with_cell(gr_cell_record *record) {
    const gr_ns now_ns = record->cell->clock->now_ns;
    if (now_ns > record->since_ns) {
        gr_series_hold(&record->current_ma, record->since_ns, now_ns, gr_cell_current_ma(&record->before));
        gr_series_hold(&record->temp_c, record->since_ns, now_ns, record->before.options.temp_c);
        sample_cell(record, now_ns);
        const gr_ns last_in_bucket_ns = gr_series_bucket_ns(&record->voltage_mv) - 1;
        for (gr_ns time_ns = record->since_ns; time_ns < now_ns; time_ns = (time_ns | last_in_bucket_ns) + 1)
            sample_cell(record, time_ns);
    }
    record->before = *record->cell;
    record->since_ns = now_ns;
}

static void add_cell(gr_plotter *plotter, const gr_cell *cell) {
    gr_cell_record **link = &plotter->cells;
    while (*link) link = &(*link)->next;
    gr_cell_record *record = *link = gr_rig_allocate(plotter->rig, sizeof *record);
    record->cell = cell;
    record->before = *cell;
    record->since_ns = cell->clock->now_ns;
}

static void follow_cell(const gr_plotter *plotter, const gr_cell *cell) {
    for (gr_cell_record *record = plotter->cells; record; record = record->next) {
        if (record->cell == cell) catch_up_with_cell(record);
    }
}

static void add_gauge(gr_plotter *plotter, const gr_device *device) {
    if (!device->chip->type->reported_charge_pct) return;
    gr_gauge_record *record = gr_rig_allocate(plotter->rig, sizeof *record);
    record->device = device;
    record->held_pct = -1;
    record->next = plotter->gauges;
    plotter->gauges = record;
}

static void read_gauges(gr_plotter *plotter, bool is_last) {
    const gr_ns now_ns = plotter->rig->clock.now_ns;
    for (gr_gauge_record *record = plotter->gauges; record; record = record->next) {
        const gr_chip *chip = record->device->chip;
        const double charge_pct = chip->type->reported_charge_pct(chip);
        if (charge_pct == record->held_pct && !is_last) continue;
        if (record->held_pct >= 0) gr_series_hold(&record->charge_pct, record->since_ns, now_ns, record->held_pct);
        if (charge_pct >= 0) gr_series_add(&record->charge_pct, now_ns, charge_pct);
        record->held_pct = charge_pct;
        record->since_ns = now_ns;
    }
}

static gr_lane *lane_of_pin(gr_plotter *plotter, const gr_pin_change *pin) {
    gr_pin_record **link = &plotter->pins;
    while (*link && ((*link)->device != pin->device || (*link)->name != pin->name)) link = &(*link)->next;
    if (!*link) {
        *link = gr_rig_allocate(plotter->rig, sizeof **link);
        (*link)->device = pin->device;
        (*link)->name = pin->name;
    }
    return &(*link)->edges;
}

static void mark(gr_lane *lane, const gr_event *event) {
    gr_trace_entry entry;
    gr_trace_entry_copy(&entry, event);
    gr_lane_add(lane, &entry);
}

static void mark_if_faulted(gr_plotter *plotter, const gr_transfer *transfer, gr_ns start_ns) {
    if (!transfer->fault_kinds) return;
    plotter->last_faulted = (gr_trace_entry){start_ns, GR_EVENT_TRANSFER, .transfer = *transfer};
    plotter->has_faulted = true;
    gr_lane_add(&plotter->faults, &plotter->last_faulted);
}

static void on_event(gr_subscriber *subscriber, const gr_event *event) {
    gr_plotter *plotter = (gr_plotter *)subscriber;
    switch (event->kind) {
    case GR_EVENT_NEW_CELL: add_cell(plotter, event->cell.model); break;
    case GR_EVENT_CELL: follow_cell(plotter, event->cell.model); break;
    case GR_EVENT_NEW_CHIP: add_gauge(plotter, event->device); break;
    case GR_EVENT_PIN: mark(lane_of_pin(plotter, &event->pin), event); break;
    case GR_EVENT_VIOLATION: mark(&plotter->violations, event); break;
    case GR_EVENT_NOTE: mark(&plotter->notes, event); break;
    case GR_EVENT_CHIP_FAULT: mark(&plotter->faults, event); break;
    case GR_EVENT_TRANSFER: mark_if_faulted(plotter, event->transfer.record, event->transfer.start_ns); break;
    default: break;
    }
}

/* A gauge changes its registers without an event. */
static void before_time_moves(void *context) { read_gauges(context, false); }

gr_plotter *gr_plotter_new(gr_rig *rig) {
    const unsigned part_events = GR_EVENTS(GR_EVENT_NEW_CELL) | GR_EVENTS(GR_EVENT_CELL) | GR_EVENTS(GR_EVENT_NEW_CHIP);
    gr_plotter *plotter = gr_rig_allocate(rig, sizeof *plotter);
    plotter->subscriber = (gr_subscriber){.on_event = on_event, .kinds = GR_TRACE_EVENTS | part_events};
    plotter->rig = rig;
    gr_events_subscribe(&rig->events, &plotter->subscriber);
    gr_listener_add(&rig->scheduler.before_step, &plotter->before_step, before_time_moves, plotter);
    return plotter;
}

void gr_plotter_finish(gr_plotter *plotter) {
    const gr_bus *bus = &plotter->rig->bus;
    const gr_ns now_ns = plotter->rig->clock.now_ns;
    if (bus->active) mark_if_faulted(plotter, &bus->transfer, bus->start_ns);
    read_gauges(plotter, true);
    for (gr_gauge_record *record = plotter->gauges; record; record = record->next)
        gr_series_reach(&record->charge_pct, now_ns);
    for (gr_cell_record *record = plotter->cells; record; record = record->next) {
        catch_up_with_cell(record);
        sample_cell(record, now_ns);
        gr_series_add(&record->current_ma, now_ns, gr_cell_current_ma(record->cell));
        gr_series_add(&record->temp_c, now_ns, record->cell->options.temp_c);
    }
}
