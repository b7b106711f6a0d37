/* A draft is a file that is written out of sight, and then takes another's place in one step. */
#ifndef GR_LUA_DRAFTS_H
#define GR_LUA_DRAFTS_H

#include <lua.h>

/* Takes a directory and a spare path in it. Returns a Lua file, which has no name where the file system allows that. */
int gr_lua_open_draft(lua_State *L);

/* Takes the draft, its spare path and the path to replace. After a failure the caller removes the spare path. */
int gr_lua_publish_draft(lua_State *L);

#endif
