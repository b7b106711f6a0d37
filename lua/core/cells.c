/* Cells. */
#include <string.h>

#include "core.h"
#include "rig/cell_profile.h"

/* Takes a chemistry's name, or one from add_profile; then the settings. */
static int add_cell(lua_State *L) {
    gr_rig *rig = gr_lua_check_rig(L);
    const gr_lua_settings given = gr_lua_check_settings(L, 3);
    gr_text error = {0};
    const gr_chemistry *chemistry = lua_touserdata(L, 2);
    for (const gr_chemistry *const *known = gr_chemistries; *known && !chemistry; known++) {
        if (strcmp((*known)->name, luaL_checkstring(L, 2)) == 0) chemistry = *known;
    }
    if (!chemistry) return gr_lua_fail(L, "unknown chemistry");
    return gr_lua_push_outcome(L, gr_rig_add_cell(rig, chemistry, given.list, &error), &error);
}

/* Takes a gr_cell_profile and its rows, each packed as doubles. Returns a chemistry for add_cell. */
static int add_profile(lua_State *L) {
    gr_rig *rig = gr_lua_check_rig(L);
    size_t head_size = 0;
    size_t rows_size = 0;
    const char *head = luaL_checklstring(L, 2, &head_size);
    const char *rows = luaL_checklstring(L, 3, &rows_size);
    gr_cell_profile profile;
    luaL_argcheck(L, head_size == sizeof profile && rows_size >= 2 * sizeof(gr_profile_row), 2, "is not a profile");

    gr_profile_row *copy = gr_rig_allocate(rig, rows_size);
    memcpy(&profile, head, sizeof profile);
    memcpy(copy, rows, rows_size);
    lua_pushlightuserdata(L, gr_profile_chemistry(rig, &profile, copy, rows_size / sizeof *copy));
    return 1;
}

/* Takes packed gr_load_step records, and whether to repeat them. */
static int play_load(lua_State *L) {
    gr_rig *rig = gr_lua_check_rig(L);
    gr_cell *cell = gr_lua_check_part(L);
    size_t size = 0;
    const char *bytes = luaL_checklstring(L, 3, &size);
    gr_load_step *steps = gr_rig_allocate(rig, size + 1);
    memcpy(steps, bytes, size);
    gr_loads_play(&cell->loads, steps, size / sizeof *steps, lua_toboolean(L, 4));
    return 0;
}

static int cell_extremes(lua_State *L) {
    const gr_cell_extremes extremes = gr_cell_get_extremes(gr_lua_check_part(L));
    lua_createtable(L, 0, 6);
    gr_lua_set_number(L, "highest_mv", extremes.highest_mv);
    gr_lua_set_number(L, "lowest_mv", extremes.lowest_mv);
    gr_lua_set_number(L, "largest_charge_ma", extremes.largest_charge_ma);
    gr_lua_set_number(L, "largest_drain_ma", extremes.largest_drain_ma);
    gr_lua_set_number(L, "charged_mah", extremes.charged_mah);
    gr_lua_set_number(L, "drained_mah", extremes.drained_mah);
    return 1;
}

static int reset_extremes(lua_State *L) {
    gr_cell_reset_extremes(gr_lua_check_part(L));
    return 0;
}

static int set_cell(lua_State *L) {
    gr_cell *cell = gr_lua_check_part(L);
    const gr_lua_settings given = gr_lua_check_settings(L, 3);
    gr_text error = {0};
    return gr_lua_push_outcome(L, gr_rig_set_cell(cell, given.list, &error) ? cell : NULL, &error);
}

static int force_cell(lua_State *L) {
    gr_cell_force(gr_lua_check_part(L), luaL_optnumber(L, 3, GR_UNSET));
    return 0;
}

static int place_cell(lua_State *L) {
    static const char *const placements[] = {"removed", "inserted", "reversed", NULL};
    gr_cell_place(gr_lua_check_part(L), (gr_placement)luaL_checkoption(L, 3, NULL, placements));
    return 0;
}

static int cell_state(lua_State *L) {
    static const char *const trip_names[] = {NULL, "over_voltage", "under_voltage", "over_current"};
    const gr_cell *cell = gr_lua_check_part(L);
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
    if (cell->chemistry->charge_mv > 0)
        gr_lua_set_number(L, "charge_mv", cell->chemistry->charge_mv * cell->options.series);
    gr_lua_set_boolean(L, "inserted", cell->placement != GR_CELL_REMOVED);
    gr_lua_set_string(L, "tripped", trip_names[cell->protection.tripped]);
    return 1;
}

const luaL_Reg gr_lua_cell_methods[] = {
    {"add_cell", add_cell},
    {"add_profile", add_profile},
    {"set_cell", set_cell},
    {"force_cell", force_cell},
    {"place_cell", place_cell},
    {"cell_state", cell_state},
    {"play_load", play_load},
    {"cell_extremes", cell_extremes},
    {"reset_extremes", reset_extremes},
    {NULL, NULL},
};
