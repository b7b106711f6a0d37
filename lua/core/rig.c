/* A rig's life and its clock. */
#include "core.h"
#include "observers/recording/recorder.h"
#include "rig/checkpoint.h"

int gr_lua_new_rig(lua_State *L) {
    const lua_Integer seed = luaL_checkinteger(L, 1);
    gr_lua_rig *handle = lua_newuserdatauv(L, sizeof *handle, GR_LUA_RIG_VALUE_COUNT);
    *handle = (gr_lua_rig){.rig = gr_rig_new((uint64_t)seed)};
    gr_record_rig(handle->rig);
    luaL_setmetatable(L, GR_LUA_RIG_TYPE);
    return 1;
}

static int close_rig(lua_State *L) {
    gr_lua_rig *handle = luaL_checkudata(L, 1, GR_LUA_RIG_TYPE);
    if (handle->rig) gr_rig_free(handle->rig);
    handle->rig = NULL;
    return 0;
}

static int now_ns(lua_State *L) {
    lua_pushinteger(L, (lua_Integer)gr_lua_check_rig(L)->clock.now_ns);
    return 1;
}

static int next_event_ns(lua_State *L) {
    lua_pushinteger(L, (lua_Integer)gr_ns_min(gr_scheduler_next_ns(&gr_lua_check_rig(L)->scheduler), LUA_MAXINTEGER));
    return 1;
}

/* Returns early when there is news for the script. */
static int wait_until_ns(lua_State *L) {
    gr_rig *rig = gr_lua_check_rig_for_running(L);
    const lua_Integer end_ns = luaL_checkinteger(L, 2);
    luaL_argcheck(L, end_ns >= (lua_Integer)rig->clock.now_ns, 2, "lies in the past");
    gr_scheduler_wait(&rig->scheduler, (gr_ns)end_ns);
    return 0;
}

static int note(lua_State *L) {
    gr_rig_note(gr_lua_check_rig(L), luaL_checkstring(L, 2));
    return 0;
}

static int take_checkpoint(lua_State *L) {
    gr_checkpoint *checkpoint = gr_checkpoint_take(gr_lua_check_rig(L));
    lua_pushlightuserdata(L, checkpoint);
    return checkpoint != NULL;
}

static int restore_checkpoint(lua_State *L) {
    gr_checkpoint_restore(gr_lua_check_part(L));
    return 0;
}

const luaL_Reg gr_lua_rig_methods[] = {
    {"close", close_rig},
    {"__gc", close_rig},
    {"now_ns", now_ns},
    {"next_event_ns", next_event_ns},
    {"wait_until_ns", wait_until_ns},
    {"note", note},
    {"take_checkpoint", take_checkpoint},
    {"restore_checkpoint", restore_checkpoint},
    {NULL, NULL},
};
