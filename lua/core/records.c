/* What a rig has recorded: its trace, transfers and violations. */
#include "core.h"
#include "observers/event_line.h"

static void set_bytes(lua_State *L, const char *key, const uint8_t *bytes, size_t count) {
    lua_createtable(L, (int)count, 0);
    for (size_t i = 0; i < count; i++) {
        lua_pushinteger(L, bytes[i]);
        gr_lua_append(L);
    }
    lua_setfield(L, -2, key);
}

static const char *source_name(bool by_firmware) { return by_firmware ? "firmware" : "script"; }

void gr_lua_push_transfer(lua_State *L, const gr_transfer *transfer, const uint8_t *reply, size_t reply_count) {
    const gr_transfer_content content = gr_transfer_decode(transfer);
    lua_createtable(L, 0, 10);
    gr_lua_set_string(L, "source", source_name(transfer->by_firmware));
    gr_lua_set_integer(L, "address", transfer->address);
    gr_lua_set_string(L, "chip", transfer->device ? transfer->device->name : NULL);
    gr_lua_set_string(L, "register", content.row ? content.row->name : NULL);
    gr_lua_set_string(L, "direction", transfer->is_write ? "write" : "read");
    if (content.has_value) gr_lua_set_integer(L, "value", content.value);
    set_bytes(L, "written", transfer->written, gr_transfer_kept(transfer->written_count));
    set_bytes(L, "reply", reply, reply_count);
}

void gr_lua_append_transfer(lua_State *L, const gr_trace_entry *event) {
    gr_lua_push_transfer(L, &event->transfer, event->transfer.reply, gr_transfer_kept(event->transfer.reply_count));
    gr_lua_set_number(L, "time_s", gr_ns_to_s(event->time_ns));
    gr_lua_set_string(L, "status", gr_i2c_status_name(event->transfer.status));
    gr_lua_append(L);
}

void gr_lua_push_transfers(lua_State *L, const gr_trace *trace) {
    lua_newtable(L);
    for (size_t i = 0; i < gr_trace_count(trace); i++) {
        const gr_trace_entry *event = gr_trace_at(trace, i);
        if (event->kind == GR_EVENT_TRANSFER) gr_lua_append_transfer(L, event);
    }
}

static int transfers(lua_State *L) {
    gr_lua_push_transfers(L, &gr_lua_check_rig(L)->trace);
    return 1;
}

static void append_line(lua_State *L, const gr_trace_entry *event) {
    gr_text line = {0};
    gr_format_event(&line, event);
    lua_pushstring(L, line.chars);
    gr_lua_append(L);
}

void gr_lua_push_lines(lua_State *L, const gr_trace *trace) {
    lua_newtable(L);
    for (size_t i = 0; i < gr_trace_count(trace); i++) append_line(L, gr_trace_at(trace, i));
}

/* Returns the lines, and how many older events are gone. */
static int trace_lines(lua_State *L) {
    const gr_rig *rig = gr_lua_check_rig(L);
    gr_lua_push_lines(L, &rig->trace);
    if (rig->bus.active) {
        const gr_trace_entry unfinished = gr_bus_unfinished_entry(&rig->bus);
        append_line(L, &unfinished);
    }
    lua_pushinteger(L, (lua_Integer)(rig->trace.total - gr_trace_count(&rig->trace)));
    return 2;
}

/* Since the rig was made. */
static int event_count(lua_State *L) {
    lua_pushinteger(L, (lua_Integer)gr_lua_check_rig(L)->trace.total);
    return 1;
}

static int violations(lua_State *L) {
    const gr_violations *all = &gr_lua_check_rig(L)->violations;
    lua_newtable(L);
    for (size_t i = 0; i < all->count; i++) {
        const gr_violation *violation = &all->list[i].what;
        const gr_rule *rule = violation->report.rule;
        gr_text message = {0};
        gr_violation_describe(violation, &message);

        lua_createtable(L, 0, 8);
        lua_pushfstring(L, "%s.%s", violation->owner, rule->name);
        lua_setfield(L, -2, "rule");
        gr_lua_set_number(L, "time_s", gr_ns_to_s(all->list[i].time_ns));
        gr_lua_set_string(L, "register", gr_violation_subject(violation));
        gr_lua_set_string(L, "message", message.chars);
        gr_lua_set_string(L, "severity", rule->severity == GR_ERROR ? "error" : "warning");
        gr_lua_set_string(L, "source", source_name(violation->by_firmware));
        gr_lua_set_string(L, "advice", rule->advice);
        gr_lua_set_string(L, "reference", rule->reference);
        gr_lua_set_integer(L, "count", (lua_Integer)all->list[i].count);
        gr_lua_append(L);
    }
    return 1;
}

/* The lines that led up to one of the violations, by its index. */
static int lead_up_lines(lua_State *L) {
    const gr_violations *all = &gr_lua_check_rig(L)->violations;
    const lua_Integer index = luaL_checkinteger(L, 2);
    luaL_argcheck(L, index >= 1 && index <= (lua_Integer)all->count, 2, "no such violation");
    lua_newtable(L);
    for (size_t i = 0; i < all->list[index - 1].lead_up_count; i++) append_line(L, &all->list[index - 1].lead_up[i]);
    return 1;
}

const luaL_Reg gr_lua_record_methods[] = {{"lead_up_lines", lead_up_lines}, {"transfers", transfers},
                                          {"event_count", event_count},     {"trace_lines", trace_lines},
                                          {"violations", violations},       {NULL, NULL}};
