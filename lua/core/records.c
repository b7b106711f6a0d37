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

/* The first event that is kept and that came after the total given as argument 2. */
static size_t first_new(lua_State *L, const gr_trace *trace) {
    const uint64_t new_count = trace->total - (uint64_t)luaL_optinteger(L, 2, 0);
    return new_count < gr_trace_count(trace) ? gr_trace_count(trace) - (size_t)new_count : 0;
}

static void append_transfer(lua_State *L, const gr_trace_entry *event) {
    gr_lua_push_transfer(L, &event->transfer, event->transfer.reply, gr_transfer_kept(event->transfer.reply_count));
    gr_lua_set_number(L, "time_s", gr_ns_to_s(event->time_ns));
    gr_lua_set_string(L, "status", gr_i2c_status_name(event->transfer.status));
    gr_lua_append(L);
}

/* Also returns the total of events so far. */
static int transfers(lua_State *L) {
    const gr_trace *trace = &gr_lua_check_rig(L)->trace;
    const size_t first = first_new(L, trace);
    lua_newtable(L);
    for (size_t i = first; i < gr_trace_count(trace); i++) {
        const gr_trace_entry *event = gr_trace_at(trace, i);
        if (event->kind == GR_EVENT_TRANSFER) append_transfer(L, event);
    }
    lua_pushinteger(L, (lua_Integer)trace->total);
    return 2;
}

/*
 * Of firmware's successful transfers since the total of events in argument 2: notes in table 3 when each kind was last
 * made, and appends to table 4 the writes from second 5 on. Returns the total, and the time of the last. A kind is the
 * register's code plus one, or 0, above the address byte.
 */
static int note_activity(lua_State *L) {
    const gr_trace *trace = &gr_lua_check_rig(L)->trace;
    const double writes_from_s = luaL_checknumber(L, 5);
    double last_s = 0;
    luaL_checktype(L, 3, LUA_TTABLE);
    luaL_checktype(L, 4, LUA_TTABLE);
    lua_settop(L, 4);
    for (size_t i = first_new(L, trace); i < gr_trace_count(trace); i++) {
        const gr_trace_entry *event = gr_trace_at(trace, i);
        const gr_transfer *transfer = &event->transfer;
        if (event->kind != GR_EVENT_TRANSFER || !transfer->by_firmware || transfer->status != GR_I2C_OK ||
            !transfer->device)
            continue;
        const gr_register *row = gr_chip_register(transfer->device->chip, transfer->register_code);
        last_s = gr_ns_to_s(event->time_ns);
        lua_pushnumber(L, last_s);
        lua_rawseti(L, 3, (lua_Integer)(row ? row->code + 1 : 0) << 8 | transfer->address << 1 | !transfer->is_write);
        if (transfer->is_write && last_s >= writes_from_s) append_transfer(L, event);
    }
    lua_pushinteger(L, (lua_Integer)trace->total);
    lua_pushnumber(L, last_s);
    return 2;
}

static void append_line(lua_State *L, const gr_trace_entry *event) {
    gr_text line = {0};
    gr_format_event(&line, event);
    lua_pushstring(L, line.chars);
    gr_lua_append(L);
}

/* Returns the lines, and how many older events are gone. */
static int trace_lines(lua_State *L) {
    const gr_rig *rig = gr_lua_check_rig(L);
    const size_t count = gr_trace_count(&rig->trace);
    const bool only_new = !lua_isnoneornil(L, 2);
    const size_t first = first_new(L, &rig->trace);
    lua_newtable(L);
    for (size_t i = first; i < count; i++) append_line(L, gr_trace_at(&rig->trace, i));
    if (rig->bus.active && !only_new) {
        const gr_trace_entry unfinished = gr_bus_unfinished_entry(&rig->bus);
        append_line(L, &unfinished);
    }
    lua_pushinteger(L, (lua_Integer)(rig->trace.total - count));
    lua_pushinteger(L, (lua_Integer)rig->trace.total);
    return 3;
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
                                          {"note_activity", note_activity}, {"trace_lines", trace_lines},
                                          {"violations", violations},       {NULL, NULL}};
