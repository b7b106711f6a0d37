/* The script's controller, a piece of a transfer at a time. */
#include "bus/stream.h"

#include "core.h"

static gr_controller *check_controller(lua_State *L) { return &gr_lua_check_rig_for_running(L)->controller; }

static int push_ack(lua_State *L, int status) {
    lua_pushboolean(L, status == GR_I2C_OK);
    return 1;
}

static int stream_start(lua_State *L) {
    return push_ack(L, gr_stream_start(check_controller(L), (uint8_t)luaL_checkinteger(L, 2)));
}

static int stream_write(lua_State *L) {
    return push_ack(L, gr_stream_write(check_controller(L), (uint8_t)luaL_checkinteger(L, 2)));
}

static int stream_read(lua_State *L) {
    uint8_t byte = 0xFF;
    gr_stream_read(check_controller(L), &byte);
    lua_pushinteger(L, byte);
    return 1;
}

/* With true, the transfer broke off, so that no rule blames the controller for what is missing. */
static int stream_stop(lua_State *L) {
    gr_controller *controller = check_controller(L);
    if (lua_toboolean(L, 2)) controller->stream.status = GR_I2C_CONTROLLER_RESET;
    gr_stream_stop(controller);
    return 0;
}

const luaL_Reg gr_lua_stream_methods[] = {
    {"stream_start", stream_start},
    {"stream_write", stream_write},
    {"stream_read", stream_read},
    {"stream_stop", stream_stop},
    {NULL, NULL},
};
