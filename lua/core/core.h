/*
 * gaugerig.core: the harness, as plain as Lua can see it. It is private to the gaugerig module, which
 * checks users' arguments first. Cells, chips, pins, faults and firmware are light pointers into their rig.
 */
#ifndef GR_LUA_CORE_H
#define GR_LUA_CORE_H

#include <lauxlib.h>
#include <lua.h>

#include "rig/rig.h"

int luaopen_gaugerig_core(lua_State *L);

/* Sets the field "bridge" of the table on top, if this build has one. */
void gr_lua_add_bridge(lua_State *L);

/* Sets the field "line_editor" of the table on top. */
void gr_lua_add_line_editor(lua_State *L);

/* The closef of a luaL_Stream. */
int gr_lua_close_file(lua_State *L);

/* A list of strings as an array that ends with NULL. It lives on the Lua stack. */
char **gr_lua_check_words(lua_State *L, int index);

extern const luaL_Reg gr_lua_rig_methods[], gr_lua_part_methods[], gr_lua_bus_methods[], gr_lua_record_methods[],
    gr_lua_firmware_methods[];
extern const luaL_Reg gr_lua_cell_methods[], gr_lua_flash_methods[], gr_lua_process_functions[],
    gr_lua_flash_functions[];
extern const luaL_Reg gr_lua_stream_methods[];
extern const luaL_Reg gr_lua_plot_methods[], gr_lua_verdict_methods[], gr_lua_inbox_methods[], gr_lua_probe_methods[];
int gr_lua_new_rig(lua_State *L);
int gr_lua_new_recording(lua_State *L);
int gr_lua_catalogue(lua_State *L);
void gr_lua_add_durations(lua_State *L);

/* debug_variables(path): a list of { name, offset, size, kind, file?, in_array? }. Empty for a damaged file. */
int gr_lua_debug_variables(lua_State *L);
/* debug_symbol(path, name): the offset and size of a writable object, or nothing. */
int gr_lua_debug_symbol(lua_State *L);

/*
 * source_frames(path, offsets, keeps_lineless?): a list of { func, file, line }, innermost first. With the flag, it
 * also has the frames whose line is unknown, and perhaps their file too.
 */
int gr_lua_source_frames(lua_State *L);

#define GR_LUA_RIG_TYPE "gaugerig.core.rig"

/* A rig's user values. */
enum { GR_LUA_RIG_REPLY_HOOK = 1, GR_LUA_RIG_INBOX, GR_LUA_RIG_PROBE, GR_LUA_RIG_VALUE_COUNT = GR_LUA_RIG_PROBE };

typedef struct gr_lua_rig {
    gr_rig *rig;                /* NULL once closed */
    lua_State *caller;          /* the thread that is letting time pass; the rig is its argument 1 */
    struct gr_plotter *plotter; /* NULL unless a report wants plots */
} gr_lua_rig;

/* True while a reply hook runs. */
extern bool gr_lua_in_hook;

/* Both take argument 1. The second is for calls that let time pass. */
gr_rig *gr_lua_check_rig(lua_State *L);
gr_rig *gr_lua_check_rig_for_running(lua_State *L);
void *gr_lua_check_pointer(lua_State *L, int index);

/* Argument 2, a part of the rig in argument 1. */
void *gr_lua_check_part(lua_State *L);

#define GR_LUA_MAX_SETTINGS 64

typedef struct gr_lua_settings {
    gr_setting list[GR_LUA_MAX_SETTINGS + 1];
} gr_lua_settings;

/* The names stay valid while the table is on the stack. */
gr_lua_settings gr_lua_check_settings(lua_State *L, int index);

/* Returns the pointer, or nil and the error. */
int gr_lua_push_outcome(lua_State *L, void *result, const gr_text *error);

/* Returns nil and the reason. */
int gr_lua_fail(lua_State *L, const char *reason);

/* These set a field of the table on top of the stack. */
void gr_lua_set_string(lua_State *L, const char *key, const char *value);
void gr_lua_set_integer(lua_State *L, const char *key, lua_Integer value);
void gr_lua_set_number(lua_State *L, const char *key, double value);
void gr_lua_set_boolean(lua_State *L, const char *key, bool value);

void gr_lua_set_flash_type(lua_State *L, const gr_flash_type *type);

/* Pops a value onto the end of the list below it. */
void gr_lua_append(lua_State *L);

/* One transfer as a table. reply holds reply_count bytes. */
void gr_lua_push_transfer(lua_State *L, const gr_transfer *transfer, const uint8_t *reply, size_t reply_count);

/* The same with its time and status, onto the end of the list on top. */
void gr_lua_append_transfer(lua_State *L, const gr_trace_entry *event);

/* Lists of a trace's transfers, and of the lines for all its events. */
void gr_lua_push_transfers(lua_State *L, const gr_trace *trace);
void gr_lua_push_lines(lua_State *L, const gr_trace *trace);

#endif
