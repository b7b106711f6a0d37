/* What a test allows and expects, and what the rig then holds against it. */
#include "rig/verdict.h"

#include "core.h"

static int allow_rule(lua_State *L) {
    gr_verdict_allow_rule(gr_lua_check_rig(L), luaL_checkstring(L, 2));
    return 0;
}

/* Takes the rule, and the scenario's location or nil. */
static int expect_rule(lua_State *L) {
    gr_verdict_expect_rule(gr_lua_check_rig(L), luaL_checkstring(L, 2), lua_tostring(L, 3));
    return 0;
}

/* Takes the fault, its description, and the scenario's location or nil. */
static int expect_fault(lua_State *L) {
    gr_verdict_expect_fault(gr_lua_check_rig(L), gr_lua_check_pointer(L, 2), luaL_checkstring(L, 3),
                            lua_tostring(L, 4));
    return 0;
}

static void append_objection(void *context, const gr_objection *objection) {
    lua_State *L = context;
    const gr_violation_record *violation = objection->violation;
    lua_newtable(L);
    lua_pushfstring(L, "%s%s%s", objection->message.chars, violation ? "\n" : "", objection->advice.chars);
    lua_setfield(L, -2, "message");
    gr_lua_set_boolean(L, "is_warning", objection->severity == GR_WARNING);
    gr_lua_set_boolean(L, "unfinished", !violation);
    gr_lua_set_string(L, "location", objection->location);
    if (violation) {
        gr_lua_set_number(L, "time_s", gr_ns_to_s(violation->time_ns));
        gr_lua_set_integer(L, "violation_index", violation - gr_lua_check_rig(L)->violations.list + 1);
    }
    gr_lua_append(L);
}

/* Returns a list of gaugerig.Problem, warnings among them. */
static int objections(lua_State *L) {
    const gr_rig *rig = gr_lua_check_rig(L);
    lua_newtable(L);
    gr_verdict_judge(rig, append_objection, L);
    return 1;
}

const luaL_Reg gr_lua_verdict_methods[] = {
    {"allow_rule", allow_rule},
    {"expect_rule", expect_rule},
    {"expect_fault", expect_fault},
    {"objections", objections},
    {NULL, NULL},
};
