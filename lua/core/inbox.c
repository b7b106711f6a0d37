/* Lua's subscription to a rig's events. Lua cannot run on a firmware's stack at each one, so they wait here. */
#include <string.h>

#include "core.h"

#define INBOX_TYPE "gaugerig.core.inbox"

/* Events point into their rig, which is the inbox's user value. */
static gr_trace *check_inbox(lua_State *L) {
    gr_trace *inbox = luaL_checkudata(L, 1, INBOX_TYPE);
    lua_getiuservalue(L, 1, 1);
    if (!((const gr_lua_rig *)lua_touserdata(L, -1))->rig) luaL_error(L, "this rig is closed");
    lua_pop(L, 1);
    return inbox;
}

static int transfers(lua_State *L) {
    gr_lua_push_transfers(L, check_inbox(L));
    return 1;
}

/* Returns the lines, and how many older events did not fit. */
static int lines(lua_State *L) {
    const gr_trace *inbox = check_inbox(L);
    gr_lua_push_lines(L, inbox);
    lua_pushinteger(L, (lua_Integer)(inbox->total - gr_trace_count(inbox)));
    return 2;
}

/* Returns how many events had come. */
static int clear(lua_State *L) {
    gr_trace *inbox = check_inbox(L);
    lua_pushinteger(L, (lua_Integer)inbox->total);
    inbox->total = 0;
    return 1;
}

static gr_trace *push_new_inbox(lua_State *L) {
    static const luaL_Reg methods[] = {{"transfers", transfers}, {"lines", lines}, {"clear", clear}, {NULL, NULL}};
    gr_trace *inbox = lua_newuserdatauv(L, sizeof *inbox, 1);
    if (luaL_newmetatable(L, INBOX_TYPE)) {
        luaL_setfuncs(L, methods, 0);
        lua_pushvalue(L, -1);
        lua_setfield(L, -2, "__index");
    }
    lua_setmetatable(L, -2);
    lua_pushvalue(L, 1);
    lua_setiuservalue(L, -2, 1);
    lua_pushvalue(L, -1);
    lua_setiuservalue(L, 1, GR_LUA_RIG_INBOX);
    return inbox;
}

static bool is_subscribed(const gr_rig *rig, const gr_trace *inbox) {
    const gr_subscriber *subscriber = rig->events.subscribers;
    while (subscriber && subscriber != &inbox->subscriber) subscriber = subscriber->next;
    return subscriber != NULL;
}

/* Returns the rig's one inbox, which starts with what the trace holds. Call it again after restoring a checkpoint. */
static int subscribe(lua_State *L) {
    gr_rig *rig = gr_lua_check_rig(L);
    const bool has_inbox = lua_getiuservalue(L, 1, GR_LUA_RIG_INBOX) == LUA_TUSERDATA;
    gr_trace *inbox = has_inbox ? lua_touserdata(L, -1) : push_new_inbox(L);
    if (is_subscribed(rig, inbox)) return luaL_error(L, "this rig's events already have a reader");
    gr_trace_subscribe(inbox, &rig->events);
    inbox->total = rig->trace.total;
    memcpy(inbox->entries, rig->trace.entries, gr_trace_count(inbox) * sizeof *inbox->entries);
    return 1;
}

const luaL_Reg gr_lua_inbox_methods[] = {{"subscribe", subscribe}, {NULL, NULL}};
