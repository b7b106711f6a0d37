#include "observers/plot/plotter.h"

#include <string.h>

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
static void on_cell_change(void *context) {
    gr_cell_record *record = context;
    const gr_ns now_ns = record->cell->clock->now_ns;
    if (now_ns > record->since_ns) {
        gr_series_hold(&record->current_ma, record->since_ns, now_ns, gr_cell_current_ma(&record->before));
        sample_cell(record, now_ns);
        const gr_ns last_in_bucket_ns = gr_series_bucket_ns(&record->voltage_mv) - 1;
        for (gr_ns time_ns = record->since_ns; time_ns < now_ns; time_ns = (time_ns | last_in_bucket_ns) + 1)
            sample_cell(record, time_ns);
    }
    record->before = *record->cell;
    record->since_ns = now_ns;
}

void gr_plotter_add_cell(gr_plotter *plotter, gr_cell *cell) {
    gr_cell_record **link = &plotter->cells;
    while (*link) link = &(*link)->next;
    gr_cell_record *record = *link = gr_rig_allocate(plotter->rig, sizeof *record);
    record->cell = cell;
    record->before = *cell;
    record->since_ns = cell->clock->now_ns;
    gr_listener_add(&cell->on_change, &record->listener, on_cell_change, record);
}

static void find_gauges(gr_plotter *plotter) {
    const gr_list *devices = &plotter->rig->devices;
    while (plotter->seen_device_count < devices->count) {
        const gr_device *device = devices->items[plotter->seen_device_count++];
        if (!device->chip->type->reported_charge_pct) continue;
        gr_gauge_record *record = gr_rig_allocate(plotter->rig, sizeof *record);
        record->device = device;
        record->held_pct = -1;
        record->next = plotter->gauges;
        plotter->gauges = record;
    }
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

static gr_lane *lane_of_pin(gr_plotter *plotter, const gr_event *event) {
    gr_pin_record **link = &plotter->pins;
    while (*link && ((*link)->owner != event->pin.owner || (*link)->name != event->pin.name)) link = &(*link)->next;
    if (!*link) {
        *link = gr_rig_allocate(plotter->rig, sizeof **link);
        (*link)->owner = event->pin.owner;
        (*link)->name = event->pin.name;
    }
    return &(*link)->edges;
}

static void mark(gr_plotter *plotter, const gr_event *event) {
    if (event->kind == GR_EVENT_PIN) gr_lane_add(lane_of_pin(plotter, event), event);
    if (event->kind == GR_EVENT_VIOLATION) gr_lane_add(&plotter->violations, event);
    if (event->kind == GR_EVENT_NOTE && strstr(event->text, "(fault: ")) gr_lane_add(&plotter->faults, event);
    if (event->kind == GR_EVENT_TRANSFER && event->transfer.fault_kinds) {
        gr_lane_add(&plotter->faults, event);
        plotter->last_faulted = *event;
        plotter->has_faulted = true;
    }
}

static void read_trace(gr_plotter *plotter, gr_ns until_ns) {
    const gr_trace *trace = &plotter->rig->trace;
    const uint64_t oldest = trace->total - gr_trace_count(trace);
    if (plotter->seen_event_count < oldest) plotter->seen_event_count = oldest;
    for (; plotter->seen_event_count < trace->total; plotter->seen_event_count++) {
        const gr_event *event = gr_trace_at(trace, (size_t)(plotter->seen_event_count - oldest));
        if (event->time_ns > until_ns) return;
        mark(plotter, event);
    }
}

static void before_time_moves(void *context) {
    gr_plotter *plotter = context;
    const gr_bus *bus = &plotter->rig->bus;
    find_gauges(plotter);
    read_gauges(plotter, false);
    /* A transfer under way will be put in front of the events that came after its start. */
    read_trace(plotter, bus->active ? bus->start_ns : GR_NEVER);
}

gr_plotter *gr_plotter_new(gr_rig *rig) {
    gr_plotter *plotter = gr_rig_allocate(rig, sizeof *plotter);
    plotter->rig = rig;
    gr_listener_add(&rig->scheduler.before_step, &plotter->listener, before_time_moves, plotter);
    return plotter;
}

void gr_plotter_finish(gr_plotter *plotter) {
    const gr_bus *bus = &plotter->rig->bus;
    const gr_ns now_ns = plotter->rig->clock.now_ns;
    before_time_moves(plotter);
    if (bus->active) mark(plotter, &(gr_event){bus->start_ns, GR_EVENT_TRANSFER, .transfer = bus->transfer});
    read_trace(plotter, GR_NEVER);
    read_gauges(plotter, true);
    for (gr_gauge_record *record = plotter->gauges; record; record = record->next)
        gr_series_reach(&record->charge_pct, now_ns);
    for (gr_cell_record *record = plotter->cells; record; record = record->next) {
        on_cell_change(record);
        sample_cell(record, now_ns);
        gr_series_add(&record->current_ma, now_ns, gr_cell_current_ma(record->cell));
    }
}
