/* Durations, for gaugerig.duration. */
#include "base/duration.h"
#include "core.h"

/* Returns nanoseconds; or nil, the kind of problem, and the unit that was given. */
static int parse_duration(lua_State *L) {
    static const char *const problems[] = {[GR_DURATION_MALFORMED] = "malformed",
                                           [GR_DURATION_UNKNOWN_UNIT] = "unit",
                                           [GR_DURATION_TOO_LONG] = "too_long"};
    const gr_duration duration = gr_duration_parse(luaL_checkstring(L, 1));
    if (duration.problem == GR_DURATION_OK) {
        lua_pushinteger(L, (lua_Integer)duration.ns);
        return 1;
    }
    gr_lua_fail(L, problems[duration.problem]);
    lua_pushstring(L, duration.unit);
    return 3;
}

void gr_lua_add_durations(lua_State *L) {
    lua_pushcfunction(L, parse_duration);
    lua_setfield(L, -2, "parse_duration");
    gr_lua_set_integer(L, "longest_ns", (lua_Integer)GR_LONGEST_NS);
    lua_newtable(L);
    for (size_t i = 0; gr_duration_unit_names[i]; i++) {
        lua_newtable(L);
        gr_lua_set_string(L, "name", gr_duration_unit_names[i]);
        gr_lua_set_integer(L, "ns", (lua_Integer)gr_duration_unit_ns[i]);
        gr_lua_append(L);
    }
    lua_setfield(L, -2, "time_units");
}
