#include "core.h"

#include <dlfcn.h>
#include <limits.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>

#include "drafts.h"

bool gr_lua_in_hook;

gr_rig *gr_lua_check_rig(lua_State *L) {
    const gr_lua_rig *handle = luaL_checkudata(L, 1, GR_LUA_RIG_TYPE);
    if (!handle->rig) luaL_error(L, "this rig is closed");
    return handle->rig;
}

gr_rig *gr_lua_check_rig_for_running(lua_State *L) {
    gr_rig *rig = gr_lua_check_rig(L);
    if (gr_lua_in_hook) luaL_error(L, "a reply hook cannot use the bus or let time pass");
    ((gr_lua_rig *)lua_touserdata(L, 1))->caller = L;
    return rig;
}

void *gr_lua_check_pointer(lua_State *L, int index) {
    luaL_checktype(L, index, LUA_TLIGHTUSERDATA);
    return lua_touserdata(L, index);
}

gr_lua_settings gr_lua_check_settings(lua_State *L, int index) {
    gr_lua_settings result = {0};
    luaL_checktype(L, index, LUA_TTABLE);
    lua_pushnil(L);
    for (size_t count = 0; lua_next(L, index); lua_pop(L, 1)) {
        luaL_argcheck(L, count < GR_LUA_MAX_SETTINGS && lua_type(L, -2) == LUA_TSTRING, index,
                      "is not a table of settings");
        result.list[count++] = (gr_setting){lua_tostring(L, -2), luaL_checknumber(L, -1)};
    }
    return result;
}

int gr_lua_push_outcome(lua_State *L, void *result, const gr_text *error) {
    if (!result) return gr_lua_fail(L, error->chars);
    lua_pushlightuserdata(L, result);
    return 1;
}

void *gr_lua_check_part(lua_State *L) {
    gr_lua_check_rig(L);
    return gr_lua_check_pointer(L, 2);
}

int gr_lua_fail(lua_State *L, const char *reason) {
    lua_pushnil(L);
    lua_pushstring(L, reason);
    return 2;
}

int gr_lua_close_file(lua_State *L) {
    const luaL_Stream *stream = luaL_checkudata(L, 1, LUA_FILEHANDLE);
    return luaL_fileresult(L, fclose(stream->f) == 0, NULL);
}

void gr_lua_set_string(lua_State *L, const char *key, const char *value) {
    lua_pushstring(L, value);
    lua_setfield(L, -2, key);
}

void gr_lua_set_integer(lua_State *L, const char *key, lua_Integer value) {
    lua_pushinteger(L, value);
    lua_setfield(L, -2, key);
}

void gr_lua_set_number(lua_State *L, const char *key, double value) {
    lua_pushnumber(L, value);
    lua_setfield(L, -2, key);
}

void gr_lua_set_boolean(lua_State *L, const char *key, bool value) {
    lua_pushboolean(L, value);
    lua_setfield(L, -2, key);
}

void gr_lua_append(lua_State *L) { lua_rawseti(L, -2, (lua_Integer)lua_rawlen(L, -2) + 1); }

/* The file that holds this code: the module, or the command, which has no name in the loader's list. */
static void set_own_file(lua_State *L) {
    Dl_info info;
    struct link_map *map = NULL;
    char path[PATH_MAX];
    const bool is_module = dladdr1(GR_VERSION, &info, (void **)&map, RTLD_DL_LINKMAP) && map->l_name[0];
    const char *name = is_module ? map->l_name : "/proc/self/exe";
    if (!realpath(name, path)) luaL_error(L, "cannot find its own file at %s", name);
    gr_lua_set_string(L, "own_file", path);
    *strrchr(path, '/') = '\0';
    gr_lua_set_string(L, "home", path);
}

int luaopen_gaugerig_core(lua_State *L) {
    static const luaL_Reg *const method_groups[] = {
        gr_lua_rig_methods,    gr_lua_cell_methods,     gr_lua_part_methods,  gr_lua_bus_methods,
        gr_lua_record_methods, gr_lua_firmware_methods, gr_lua_flash_methods, gr_lua_stream_methods,
        gr_lua_plot_methods,   gr_lua_verdict_methods,  gr_lua_inbox_methods, gr_lua_probe_methods};
    static const luaL_Reg functions[] = {{"new_rig", gr_lua_new_rig},
                                         {"catalogue", gr_lua_catalogue},
                                         {"debug_symbol", gr_lua_debug_symbol},
                                         {"debug_variables", gr_lua_debug_variables},
                                         {"source_frames", gr_lua_source_frames},
                                         {"open_draft", gr_lua_open_draft},
                                         {"publish_draft", gr_lua_publish_draft},
                                         {NULL, NULL}};

    luaL_newmetatable(L, GR_LUA_RIG_TYPE);
    for (size_t i = 0; i < GR_COUNT(method_groups); i++) luaL_setfuncs(L, method_groups[i], 0);
    lua_pushvalue(L, -1);
    lua_setfield(L, -2, "__index");

    luaL_newlib(L, functions);
    luaL_setfuncs(L, gr_lua_process_functions, 0);
    luaL_setfuncs(L, gr_lua_flash_functions, 0);
    gr_lua_add_durations(L);
    gr_lua_add_bridge(L);
    gr_lua_add_line_editor(L);
    lua_pushcfunction(L, gr_lua_new_recording);
    lua_setfield(L, -2, "new_recording");
    gr_lua_set_string(L, "version", GR_VERSION);
    set_own_file(L);
    return 1;
}
