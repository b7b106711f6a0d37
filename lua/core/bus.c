/* The script's controller, faults and the reply hook. */
#include <string.h>

#include "bus/fault_options.h"
#include "core.h"

static int configure_bus(lua_State *L) {
    gr_bus_settings *settings = &gr_lua_check_rig(L)->bus.settings;
    settings->speed_hz = (uint32_t)luaL_optinteger(L, 2, settings->speed_hz);
    settings->timeout_ns = (gr_ns)luaL_optinteger(L, 3, (lua_Integer)settings->timeout_ns);
    return 0;
}

/* Bytes go in and come out as strings. */
static int transfer(lua_State *L) {
    gr_rig *rig = gr_lua_check_rig_for_running(L);
    const uint8_t address = (uint8_t)luaL_checkinteger(L, 2);
    size_t tx_count = 0;
    const char *tx = luaL_checklstring(L, 3, &tx_count);
    const size_t rx_count = (size_t)luaL_checkinteger(L, 4);
    uint8_t *rx = lua_newuserdatauv(L, rx_count, 0);

    const int status = gr_controller_transfer(&rig->controller, address, (const uint8_t *)tx, tx_count, rx, rx_count);
    if (status != GR_I2C_OK)
        return gr_lua_fail(L, gr_i2c_status_name(status == GR_I2C_CONTROLLER_RESET ? GR_I2C_BUS_STUCK : status));
    lua_pushlstring(L, (const char *)rx, rx_count);
    return 1;
}

static int recover_bus(lua_State *L) {
    lua_pushboolean(L, gr_controller_recover(&gr_lua_check_rig_for_running(L)->controller) == GR_I2C_OK);
    return 1;
}

/*
 * Takes the kind, as a name or an index into the chip's own faults; the chip and the register's code, or nil; the other
 * settings; and whether it strikes for ever.
 */
static int inject(lua_State *L) {
    gr_rig *rig = gr_lua_check_rig(L);
    const bool in_chip = lua_isinteger(L, 2);
    gr_fault_spec spec = gr_fault_spec_default(
        in_chip ? GR_FAULT_IN_CHIP : (gr_fault_kind)luaL_checkoption(L, 2, NULL, gr_fault_kind_names));
    if (in_chip) spec.chip_fault = (unsigned)lua_tointeger(L, 2) - 1;
    spec.device = lua_touserdata(L, 3);
    spec.register_code = (int32_t)luaL_optinteger(L, 4, GR_NO_REGISTER);
    const gr_lua_settings settings = gr_lua_check_settings(L, 5);
    gr_text error = {0};
    const bool suits = gr_fault_spec_apply(&spec, settings.list, lua_toboolean(L, 6), &error);
    return gr_lua_push_outcome(L, suits ? gr_rig_inject(rig, &spec) : NULL, &error);
}

static int clear_fault(lua_State *L) {
    gr_bus_clear_fault(&gr_lua_check_rig(L)->bus, gr_lua_check_pointer(L, 2));
    return 0;
}

static int fired_count(lua_State *L) {
    const gr_fault *fault = gr_lua_check_part(L);
    lua_pushinteger(L, (lua_Integer)fault->fired_count);
    return 1;
}

typedef struct {
    const gr_transfer *transfer;
    uint8_t *reply;
    bool changed;
} offer;

/* The hook returns nothing, bytes as a string, or a value to frame. */
static int call_hook(lua_State *L) {
    offer *offered = lua_touserdata(L, 1);
    const size_t count = offered->transfer->reply_count;
    lua_pushvalue(L, 2);
    gr_lua_push_transfer(L, offered->transfer, offered->reply, count);
    lua_call(L, 1, 1);
    if (lua_isinteger(L, -1)) {
        offered->changed = gr_transfer_forge_reply(offered->transfer, (uint32_t)lua_tointeger(L, -1), offered->reply);
    } else if (lua_type(L, -1) == LUA_TSTRING && lua_rawlen(L, -1) == count) {
        memcpy(offered->reply, lua_tostring(L, -1), count);
        offered->changed = true;
    }
    return 0;
}

/* This may run on a firmware's stack, so no error may leave it. The Lua side keeps the error; here it wakes the script.
 */
static bool on_reply(void *context, const gr_transfer *transfer, uint8_t *reply) {
    const gr_lua_rig *handle = context;
    lua_State *L = handle->caller;
    offer offered = {.transfer = transfer};
    offered.reply = reply;
    lua_pushcfunction(L, call_hook);
    lua_pushlightuserdata(L, &offered);
    lua_getiuservalue(L, 1, GR_LUA_RIG_REPLY_HOOK);

    gr_lua_in_hook = true;
    if (lua_pcall(L, 2, 0, 0) != LUA_OK) {
        lua_pop(L, 1);
        gr_scheduler_wake(&handle->rig->scheduler, &handle->rig->scheduler.script);
    }
    gr_lua_in_hook = false;
    return offered.changed;
}

static int set_reply_hook(lua_State *L) {
    gr_bus *bus = &gr_lua_check_rig(L)->bus;
    lua_settop(L, 2);
    bus->on_reply = lua_isnil(L, 2) ? NULL : on_reply;
    bus->on_reply_context = lua_touserdata(L, 1);
    lua_setiuservalue(L, 1, GR_LUA_RIG_REPLY_HOOK);
    return 0;
}

const luaL_Reg gr_lua_bus_methods[] = {
    {"configure_bus", configure_bus},   {"transfer", transfer},
    {"recover_bus", recover_bus},       {"inject", inject},
    {"clear_fault", clear_fault},       {"fired_count", fired_count},
    {"set_reply_hook", set_reply_hook}, {NULL, NULL},
};
