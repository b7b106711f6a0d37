/* Cells, chips and pins. */
#include <string.h>

#include "bus/access.h"
#include "catalogue.h"
#include "core.h"

#define MAX_SETTINGS 64

typedef struct {
    gr_setting list[MAX_SETTINGS + 1];
} settings;

/* The names stay valid while the table is on the stack. */
static settings check_settings(lua_State *L, int index) {
    settings result = {0};
    luaL_checktype(L, index, LUA_TTABLE);
    lua_pushnil(L);
    for (size_t count = 0; lua_next(L, index); lua_pop(L, 1)) {
        luaL_argcheck(L, count < MAX_SETTINGS && lua_type(L, -2) == LUA_TSTRING, index, "is not a table of settings");
        result.list[count++] = (gr_setting){lua_tostring(L, -2), luaL_checknumber(L, -1)};
    }
    return result;
}

static int push_outcome(lua_State *L, void *result, const gr_text *error) {
    if (!result) return gr_lua_fail(L, error->chars);
    lua_pushlightuserdata(L, result);
    return 1;
}

static void *check_part(lua_State *L) {
    gr_lua_check_rig(L);
    return gr_lua_check_pointer(L, 2);
}

static int add_cell(lua_State *L) {
    gr_rig *rig = gr_lua_check_rig(L);
    const char *name = luaL_checkstring(L, 2);
    const settings given = check_settings(L, 3);
    const gr_chemistry *const *chemistry = gr_chemistries;
    while (*chemistry && strcmp((*chemistry)->name, name) != 0) chemistry++;
    if (!*chemistry) return gr_lua_fail(L, "unknown chemistry");
    gr_text error = {0};
    return push_outcome(L, gr_rig_add_cell(rig, *chemistry, given.list, &error), &error);
}

static int set_cell(lua_State *L) {
    gr_cell *cell = check_part(L);
    const settings given = check_settings(L, 3);
    gr_text error = {0};
    return push_outcome(L, gr_rig_set_cell(cell, given.list, &error) ? cell : NULL, &error);
}

static int force_cell(lua_State *L) {
    gr_cell_force(check_part(L), luaL_optnumber(L, 3, GR_UNSET));
    return 0;
}

static int insert_cell(lua_State *L) {
    gr_cell_set_inserted(check_part(L), lua_toboolean(L, 3));
    return 0;
}

static int cell_state(lua_State *L) {
    static const char *const trip_names[] = {NULL, "over_voltage", "under_voltage", "over_current"};
    const gr_cell *cell = check_part(L);
    const gr_cell_state state = gr_cell_get_state(cell);
    lua_createtable(L, 0, 11);
    gr_lua_set_number(L, "voltage_mv", state.voltage_mv);
    gr_lua_set_number(L, "current_ma", state.current_ma);
    gr_lua_set_number(L, "soc_pct", state.soc_pct);
    gr_lua_set_number(L, "temp_c", state.temp_c);
    gr_lua_set_number(L, "ocv_mv", state.ocv_mv);
    gr_lua_set_number(L, "capacity_mah", state.capacity_mah);
    gr_lua_set_number(L, "health_pct", state.health_pct);
    gr_lua_set_number(L, "resistance_mohm", state.resistance_mohm);
    gr_lua_set_number(L, "delivered_mah", state.delivered_mah);
    gr_lua_set_number(L, "passivation_pct", state.passivation_pct);
    gr_lua_set_boolean(L, "inserted", cell->inserted);
    gr_lua_set_string(L, "tripped", trip_names[cell->protection.tripped]);
    return 1;
}

/* Takes the type, cell, settings, and the chips wired to its inputs. Returns the chip, its name and its address. */
static int add_chip(lua_State *L) {
    gr_rig *rig = gr_lua_check_rig(L);
    const char *name = luaL_checkstring(L, 2);
    const settings given = check_settings(L, 4);
    const gr_chip_type *const *type = gr_catalogue;
    while (*type && strcmp((*type)->name, name) != 0) type++;
    if (!*type) return gr_lua_fail(L, "unknown chip");

    gr_chip_sources sources = {.cell = lua_touserdata(L, 3)};
    for (int i = 0; i < GR_CHIP_MAX_INPUTS; i++) {
        const gr_device *source = lua_touserdata(L, 5 + i);
        if (source) sources.inputs[i] = &source->chip->output;
    }
    gr_text error = {0};
    gr_device *device = gr_rig_add_chip(rig, *type, sources, given.list, &error);
    if (!device) return gr_lua_fail(L, error.chars);
    lua_pushlightuserdata(L, device);
    lua_pushstring(L, device->name);
    lua_pushinteger(L, device->address);
    return 3;
}

static int set_chip(lua_State *L) {
    gr_device *device = check_part(L);
    const settings given = check_settings(L, 3);
    gr_text error = {0};
    return push_outcome(L, gr_rig_set_chip(device, given.list, &error) ? device : NULL, &error);
}

static int reset_chip(lua_State *L) {
    gr_chip *chip = ((gr_device *)check_part(L))->chip;
    chip->type->reset(chip);
    return 0;
}

static int read_register(lua_State *L) {
    gr_rig *rig = gr_lua_check_rig_for_running(L);
    int64_t value = 0;
    const char *problem = gr_access_read(&rig->controller, check_part(L), (uint8_t)luaL_checkinteger(L, 3), &value);
    if (problem) return gr_lua_fail(L, problem);
    lua_pushinteger(L, value);
    return 1;
}

static int write_register(lua_State *L) {
    gr_rig *rig = gr_lua_check_rig_for_running(L);
    const char *problem = gr_access_write(&rig->controller, check_part(L), (uint8_t)luaL_checkinteger(L, 3),
                                          (uint32_t)luaL_checkinteger(L, 4));
    if (problem) return gr_lua_fail(L, problem);
    lua_pushboolean(L, true);
    return 1;
}

static int peek_register(lua_State *L) {
    const gr_chip *chip = ((gr_device *)check_part(L))->chip;
    const gr_register *row = gr_chip_register(chip, (int32_t)luaL_checkinteger(L, 3));
    if (!row) return gr_lua_fail(L, "no such register");
    lua_pushinteger(L, gr_register_number(chip->type->registers, row, chip->type->peek(chip, row)));
    return 1;
}

static int chip_pin(lua_State *L) {
    gr_chip *chip = ((gr_device *)check_part(L))->chip;
    const lua_Integer index = luaL_checkinteger(L, 3);
    luaL_argcheck(L, index >= 1 && index <= GR_CHIP_MAX_PINS, 3, "no such pin");
    lua_pushlightuserdata(L, &chip->pins[index - 1]);
    return 1;
}

static int pin_level(lua_State *L) {
    lua_pushinteger(L, gr_pin_level(check_part(L)));
    return 1;
}

static int drive_pin(lua_State *L) {
    gr_pin_drive(check_part(L), lua_toboolean(L, 3));
    return 0;
}

const luaL_Reg gr_lua_part_methods[] = {
    {"add_cell", add_cell},
    {"set_cell", set_cell},
    {"force_cell", force_cell},
    {"insert_cell", insert_cell},
    {"cell_state", cell_state},
    {"add_chip", add_chip},
    {"set_chip", set_chip},
    {"reset_chip", reset_chip},
    {"read_register", read_register},
    {"write_register", write_register},
    {"peek_register", peek_register},
    {"chip_pin", chip_pin},
    {"pin_level", pin_level},
    {"drive_pin", drive_pin},
    {NULL, NULL},
};
