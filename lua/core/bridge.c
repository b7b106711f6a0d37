/* The FTDI bridge. A process has one adapter, and the self-test a second. */
#include "core.h"

#ifdef GR_WITH_FTDI
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "bridge/batch.h"
#include "bridge/board.h"
#include "bridge/real_chips.h"
#include "bridge/selftest.h"
#include "bridge/target.h"

static gr_ftdi adapters[2];
static int serial_fd = -1;

/* Takes which of the two, the serial number or nil, the channel, the speed, and whether there are latches. */
static int open_adapter(lua_State *L) {
    gr_ftdi *ftdi = &adapters[luaL_checkinteger(L, 1) == 2];
    const gr_ftdi_setup setup = {luaL_optstring(L, 2, NULL), (unsigned)luaL_checkinteger(L, 3),
                                 (uint32_t)luaL_checkinteger(L, 4), lua_toboolean(L, 5)};
    if (!gr_ftdi_works(ftdi) && !gr_ftdi_open(ftdi, &setup)) return gr_lua_fail(L, ftdi->failure.chars);
    lua_newtable(L);
    gr_lua_set_integer(L, "opcode_ns", (lua_Integer)ftdi->opcode_ns);
    gr_lua_set_integer(L, "round_trip_ns", (lua_Integer)ftdi->round_trip_ns);
    gr_lua_set_integer(L, "highest_hz", gr_target_highest_speed_hz(ftdi));
    return 1;
}

static int close_adapters(lua_State *L) {
    (void)L;
    for (size_t i = 0; i < GR_COUNT(adapters); i++) {
        gr_ftdi_close(&adapters[i]);
        adapters[i].failure = (gr_text){0};
    }
    if (serial_fd >= 0) close(serial_fd);
    serial_fd = -1;
    return 0;
}

static int adapter_failure(lua_State *L) {
    const gr_text *failure = &adapters[adapters[0].failure.length == 0].failure;
    lua_pushstring(L, failure->chars);
    return failure->length > 0;
}

static void add_adapter(void *context, const char *model, const char *serial) {
    lua_State *L = context;
    lua_newtable(L);
    gr_lua_set_string(L, "model", model);
    gr_lua_set_string(L, "serial", serial);
    gr_lua_append(L);
}

static int list_adapters(lua_State *L) {
    gr_text error = {0};
    lua_newtable(L);
    return gr_ftdi_list(add_adapter, L, &error) ? 1 : gr_lua_fail(L, error.chars);
}

static int open_serial(lua_State *L) {
    if (serial_fd < 0) serial_fd = gr_serial_open(luaL_checkstring(L, 1), (unsigned)luaL_checkinteger(L, 2));
    if (serial_fd < 0) return gr_lua_fail(L, errno == EINVAL ? "that is not a usual baud rate" : strerror(errno));
    lua_pushboolean(L, true);
    return 1;
}

/* Takes three bytes for each wire: the firmware's pin, whether it goes to the board, and the adapter's bit. */
static int new_board(lua_State *L) {
    size_t size = 0;
    const uint8_t *bytes = (const uint8_t *)luaL_checklstring(L, 1, &size);
    gr_board_setup setup = {&adapters[0], serial_fd, .wire_count = size / 3};
    luaL_argcheck(L, setup.wire_count <= GR_BOARD_MOST_WIRES, 1, "has too many wires");
    for (size_t i = 0; i < setup.wire_count; i++)
        setup.wires[i] = (gr_board_wire){bytes[3 * i], bytes[3 * i + 1], bytes[3 * i + 2] & 7U};
    lua_pushlightuserdata(L, gr_board_new(&setup));
    return 1;
}

static int skip_board(lua_State *L) {
    gr_board_skip(gr_lua_check_pointer(L, 1), (gr_ns)luaL_checkinteger(L, 2));
    return 0;
}

static int worst_stretch_ns(lua_State *L) {
    lua_pushinteger(L, (lua_Integer)gr_board_worst_stretch_ns(gr_lua_check_pointer(L, 1)));
    return 1;
}

static int attach_real_chips(lua_State *L) {
    gr_real_chips_attach(gr_lua_check_rig(L), &adapters[0], lua_toboolean(L, 2));
    return 0;
}

static int refused_chip(lua_State *L) {
    const gr_device *device = gr_real_chips_refused(gr_lua_check_rig(L));
    lua_pushstring(L, device ? device->name : NULL);
    return 1;
}

static int enable_real_chips(lua_State *L) {
    gr_ftdi_set_acbus(&adapters[0], lua_toboolean(L, 1) ? 0 : GR_FTDI_RESET);
    return 0;
}

/* Takes the speed and a count. Returns how many transfers were good, and the worst stretch. */
static int selftest(lua_State *L) {
    const gr_selftest_result result =
        gr_selftest(&adapters[1], &adapters[0], (uint32_t)luaL_checkinteger(L, 1), (unsigned)luaL_checkinteger(L, 2));
    lua_pushinteger(L, result.good_count);
    lua_pushinteger(L, (lua_Integer)result.worst_stretch_ns);
    return 2;
}

void gr_lua_add_bridge(lua_State *L) {
    static const luaL_Reg functions[] = {
        {"open", open_adapter},
        {"close", close_adapters},
        {"failure", adapter_failure},
        {"list", list_adapters},
        {"open_serial", open_serial},
        {"new_board", new_board},
        {"skip", skip_board},
        {"worst_stretch_ns", worst_stretch_ns},
        {"attach_real_chips", attach_real_chips},
        {"refused_chip", refused_chip},
        {"enable_real_chips", enable_real_chips},
        {"selftest", selftest},
        {NULL, NULL},
    };
    luaL_newlib(L, functions);
    lua_setfield(L, -2, "bridge");
}
#else
void gr_lua_add_bridge(lua_State *L) { (void)L; }
#endif
