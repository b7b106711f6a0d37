/* The gaugerig command: a Lua interpreter that finds its modules beside itself and hands over to them. */
#include <lualib.h>
#include <stdio.h>

#include "core/core.h"

#define EXIT_SETUP 2

static int add_traceback(lua_State *L) {
    luaL_traceback(L, L, luaL_tolstring(L, 1, NULL), 1);
    return 1;
}

/* gaugerig.core is on top of the stack. */
static void find_modules_at_home(lua_State *L) {
    lua_getglobal(L, "package");
    lua_getfield(L, -2, "home");
    const char *home = lua_tostring(L, -1);
    lua_getfield(L, -2, "path");
    lua_pushfstring(L, "%s/share/lua/?.lua;%s/share/lua/?/init.lua;%s", home, home, lua_tostring(L, -1));
    lua_setfield(L, -4, "path");
    lua_pop(L, 3);
}

static int run_command(lua_State *L) {
    char **words = lua_touserdata(L, 1);
    luaL_openlibs(L);
    luaL_requiref(L, "gaugerig.core", luaopen_gaugerig_core, 0);
    find_modules_at_home(L);
    lua_getfield(L, -1, "own_file");
    const char *executable = lua_tostring(L, -1);

    lua_getglobal(L, "require");
    lua_pushliteral(L, "gaugerig.command.main");
    lua_call(L, 1, 1);
    lua_pushstring(L, executable);
    lua_pushstring(L, words[0] ? words[0] : executable);
    lua_newtable(L);
    for (size_t i = 1; words[0] && words[i]; i++) {
        lua_pushstring(L, words[i]);
        gr_lua_append(L);
    }
    lua_call(L, 3, 1);
    return 1;
}

int main(int argc, char **argv) {
    (void)argc;
    lua_State *L = luaL_newstate();
    if (!L) return EXIT_SETUP;

    lua_pushcfunction(L, add_traceback);
    lua_pushcfunction(L, run_command);
    lua_pushlightuserdata(L, argv);
    int status = EXIT_SETUP;
    if (lua_pcall(L, 1, 1, 1) == LUA_OK) status = (int)lua_tointeger(L, -1);
    else fprintf(stderr, "gaugerig: %s\n", lua_tostring(L, -1));
    lua_close(L);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        fputs("gaugerig: cannot write all of the standard output\n", stderr);
        return EXIT_SETUP;
    }
    return status;
}
