/* What a rig's plotter holds, for the HTML report. */
#include "core.h"
#include "observers/event_line.h"
#include "observers/plot/plotter.h"

static gr_plotter *check_plotter(lua_State *L) {
    gr_lua_check_rig(L);
    return ((gr_lua_rig *)lua_touserdata(L, 1))->plotter;
}

static int start_recording(lua_State *L) {
    if (check_plotter(L)) return 0;
    gr_lua_rig *handle = lua_touserdata(L, 1);
    handle->plotter = gr_plotter_new(handle->rig);
    return 0;
}

static void append_number(lua_State *L, double value) {
    lua_pushnumber(L, value);
    gr_lua_append(L);
}

/* A flat list of bucket index, low and high, for the buckets that have a value. */
static void set_series(lua_State *L, const char *key, const gr_series *series) {
    lua_newtable(L);
    for (size_t i = 0; i < GR_SERIES_BUCKETS; i++) {
        if (!series->buckets[i].is_set) continue;
        append_number(L, (double)i);
        append_number(L, series->buckets[i].low);
        append_number(L, series->buckets[i].high);
    }
    lua_setfield(L, -2, key);
}

static void push_cell(lua_State *L, const gr_plotter *plotter, const gr_cell_record *record) {
    lua_newtable(L);
    gr_lua_set_number(L, "bucket_s", gr_ns_to_s(gr_series_bucket_ns(&record->voltage_mv)));
    set_series(L, "voltage_mv", &record->voltage_mv);
    set_series(L, "current_ma", &record->current_ma);
    set_series(L, "charge_pct", &record->charge_pct);
    set_series(L, "temp_c", &record->temp_c);
    lua_newtable(L);
    for (const gr_gauge_record *gauge = plotter->gauges; gauge; gauge = gauge->next) {
        if (gauge->device->chip->wiring.cell != record->cell) continue;
        lua_newtable(L);
        gr_lua_set_string(L, "name", gauge->device->name);
        set_series(L, "charge_pct", &gauge->charge_pct);
        gr_lua_append(L);
    }
    lua_setfield(L, -2, "gauges");
}

static void push_line(lua_State *L, const gr_trace_entry *event) {
    gr_text line = {0};
    gr_format_event(&line, event);
    lua_newtable(L);
    gr_lua_set_string(L, "line", line.chars);
}

/* Adds to the list on top, unless the lane is empty. */
static void append_lane(lua_State *L, const char *kind, const char *name, const gr_lane *lane) {
    lua_newtable(L);
    gr_lua_set_string(L, "kind", kind);
    gr_lua_set_string(L, "name", name);
    lua_newtable(L);
    for (size_t i = 0; i < GR_LANE_BUCKETS; i++) {
        if (!lane->marks[i].count) continue;
        push_line(L, &lane->marks[i].first);
        gr_lua_set_integer(L, "count", (lua_Integer)lane->marks[i].count);
        gr_lua_append(L);
    }
    const bool is_empty = lua_rawlen(L, -1) == 0;
    lua_setfield(L, -2, "marks");
    if (is_empty) lua_pop(L, 1);
    else gr_lua_append(L);
}

static void push_notes(lua_State *L, const gr_lane *notes) {
    lua_newtable(L);
    for (size_t i = 0; i < GR_LANE_BUCKETS; i++) {
        if (!notes->marks[i].count) continue;
        lua_newtable(L);
        gr_lua_set_number(L, "time_s", gr_ns_to_s(notes->marks[i].first.time_ns));
        gr_lua_set_string(L, "label", notes->marks[i].first.text);
        gr_lua_append(L);
    }
}

/* Ends the recording. Returns the cells, the lanes of marks and the notes, or nothing if the rig was not recorded. */
static int finish_recording(lua_State *L) {
    gr_plotter *plotter = check_plotter(L);
    if (!plotter) return 0;
    gr_plotter_finish(plotter);
    lua_newtable(L);
    for (const gr_cell_record *record = plotter->cells; record; record = record->next) {
        push_cell(L, plotter, record);
        gr_lua_append(L);
    }
    lua_newtable(L);
    append_lane(L, "violation", "violations", &plotter->violations);
    append_lane(L, "fault", "faults", &plotter->faults);
    for (const gr_pin_record *pin = plotter->pins; pin; pin = pin->next) {
        gr_text name = {0};
        gr_text_add(&name, "%s.%s", pin->device->name, pin->name);
        append_lane(L, "pin", name.chars, &pin->edges);
    }
    push_notes(L, &plotter->notes);
    return 3;
}

static void push_event(lua_State *L, const gr_trace_entry *event) {
    push_line(L, event);
    if (event->kind != GR_EVENT_TRANSFER) return;
    const gr_transfer *transfer = &event->transfer;
    gr_lua_push_transfer(L, transfer, transfer->reply, gr_transfer_kept(transfer->reply_count));
    gr_lua_set_string(L, "status", gr_i2c_status_name(transfer->status));
    gr_lua_set_integer(L, "written_count", (lua_Integer)transfer->written_count);
    gr_lua_set_integer(L, "reply_count", (lua_Integer)transfer->reply_count);
    gr_lua_set_number(L, "stretch_s", gr_ns_to_s(transfer->stretch_ns));
    gr_lua_set_boolean(L, "is_faulted", transfer->fault_kinds != 0);
    gr_lua_set_boolean(L, "has_bad_crc", gr_transfer_decode(transfer).crc == GR_CRC_BAD);
    lua_setfield(L, -2, "transfer");
}

/* The trace with its transfers' records; how many older events are gone; and the last transfer that had a fault. */
static int recorded_events(lua_State *L) {
    const gr_rig *rig = gr_lua_check_rig(L);
    lua_newtable(L);
    for (size_t i = 0; i < gr_trace_count(&rig->trace); i++) {
        push_event(L, gr_trace_at(&rig->trace, i));
        gr_lua_append(L);
    }
    if (rig->bus.active) {
        const gr_trace_entry unfinished = gr_bus_unfinished_entry(&rig->bus);
        push_event(L, &unfinished);
        gr_lua_append(L);
    }
    lua_pushinteger(L, (lua_Integer)(rig->trace.total - gr_trace_count(&rig->trace)));
    const gr_plotter *plotter = check_plotter(L);
    if (!plotter || !plotter->has_faulted) return 2;
    push_event(L, &plotter->last_faulted);
    return 3;
}

/* The events that led up to one of the violations, by its index. */
static int lead_up_events(lua_State *L) {
    const gr_violations *all = &gr_lua_check_rig(L)->violations;
    const lua_Integer index = luaL_checkinteger(L, 2);
    luaL_argcheck(L, index >= 1 && index <= (lua_Integer)all->count, 2, "no such violation");
    lua_newtable(L);
    for (size_t i = 0; i < all->list[index - 1].lead_up_count; i++) {
        push_event(L, &all->list[index - 1].lead_up[i]);
        gr_lua_append(L);
    }
    return 1;
}

const luaL_Reg gr_lua_plot_methods[] = {{"start_recording", start_recording},
                                        {"finish_recording", finish_recording},
                                        {"recorded_events", recorded_events},
                                        {"lead_up_events", lead_up_events},
                                        {NULL, NULL}};
