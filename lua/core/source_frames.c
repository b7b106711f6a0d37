/* Turns addresses in a firmware's code into functions, files and lines. */
#include <dwarf.h>

#include "debug_file.h"

/* The function that holds an address, and then each call that was inlined there. */
typedef struct call_chain {
    Dwarf_Die calls[GR_DEBUG_MAX_DEPTH];
    int count;
} call_chain;

static bool holds(Dwarf_Die *entry, Dwarf_Addr address) {
    Dwarf_Addr base, start, end;
    /* The linker gives the address 0 to code that it discards. */
    for (ptrdiff_t next = 0; (next = dwarf_ranges(entry, next, &base, &start, &end)) > 0;)
        if (start != 0 && address >= start && address < end) return true;
    return false;
}

/* clang writes no .debug_aranges, which dwarf_addrdie needs. */
static bool find_unit(const gr_debug_file *file, Dwarf_Addr address, Dwarf_Die *root) {
    for (Dwarf_CU *unit = NULL; gr_debug_next_unit(file, &unit, root) == 0;)
        if (holds(root, address)) return true;
    return false;
}

/* It looks inside every entry, because a lambda is described within a function that does not hold its code. */
// NOLINTNEXTLINE(misc-no-recursion): the depth is bounded
static bool find_calls(Dwarf_Die *scope, Dwarf_Addr address, call_chain *chain, int depth) {
    Dwarf_Die child;
    if (depth == GR_DEBUG_MAX_DEPTH || dwarf_child(scope, &child) != 0) return false;
    do {
        const int tag = dwarf_tag(&child);
        const bool is_call = (tag == DW_TAG_subprogram || tag == DW_TAG_inlined_subroutine) && holds(&child, address);
        if (is_call) chain->calls[chain->count++] = child;
        if (find_calls(&child, address, chain, depth + 1) || is_call) return true;
    } while (dwarf_siblingof(&child, &child) == 0);
    return false;
}

/* call and symbol_name may each be NULL. gcc gives a static C++ function's parameters only in its symbol. */
static void push_function_name(lua_State *L, Dwarf_Die *call, const char *symbol_name) {
    const char *linkage_name = gr_debug_text(call, DW_AT_linkage_name);
    const char *plain_name = call ? gr_debug_name(call) : NULL;
    if (!linkage_name) linkage_name = symbol_name;
    if (linkage_name) {
        if (gr_debug_push_demangled(L, linkage_name) || !plain_name) return;
        lua_pop(L, 1);
    }
    lua_pushstring(L, plain_name ? plain_name : "??");
}

/* Pushes the file, or nil, and returns the line, or 0. */
static Dwarf_Word push_place_of_code(lua_State *L, Dwarf_Die *root, Dwarf_Addr address) {
    Dwarf_Line *row = dwarf_getsrc_die(root, address);
    const char *name = dwarf_linesrc(row, NULL, NULL);
    int line = 0;
    if (name && dwarf_lineno(row, &line) == 0) gr_debug_push_path(L, root, name);
    else lua_pushnil(L);
    return line > 0 ? (Dwarf_Word)line : 0;
}

static Dwarf_Word push_place_of_call(lua_State *L, Dwarf_Die *call) {
    Dwarf_Word line;
    gr_debug_push_file(L, call, DW_AT_call_file);
    return gr_debug_number(call, DW_AT_call_line, &line) ? line : 0;
}

static void append_frames(lua_State *L, const gr_debug_file *file, Dwarf_Addr address, bool keeps_lineless) {
    gr_debug_symbol symbol;
    const bool has_symbol = gr_debug_find_symbol(file, STT_FUNC, address, &symbol);
    Dwarf_Die root;
    const bool has_unit = find_unit(file, address, &root);
    if (!has_unit && !has_symbol) return;
    call_chain chain = {0};
    if (has_unit) find_calls(&root, address, &chain, 0);

    const int innermost = chain.count > 0 ? chain.count - 1 : 0;
    for (int level = innermost; level >= 0; level--) {
        Dwarf_Word line = 0;
        lua_newtable(L);
        if (!has_unit) lua_pushstring(L, symbol.source_name);
        else if (level == innermost) line = push_place_of_code(L, &root, address);
        else line = push_place_of_call(L, &chain.calls[level + 1]);
        const bool has_line = line > 0 && !lua_isnil(L, -1);
        lua_setfield(L, -2, "file");
        if (!has_line && !keeps_lineless) {
            lua_pop(L, 1);
            continue;
        }
        if (has_line) gr_lua_set_integer(L, "line", (lua_Integer)line);
        push_function_name(L, chain.count ? &chain.calls[level] : NULL, has_symbol && level == 0 ? symbol.name : NULL);
        lua_setfield(L, -2, "func");
        gr_lua_append(L);
    }
}

int gr_lua_source_frames(lua_State *L) {
    const char *path = luaL_checkstring(L, 1);
    luaL_checktype(L, 2, LUA_TTABLE);
    const bool keeps_lineless = lua_toboolean(L, 3);
    const gr_debug_file *file = gr_debug_open(L, path);
    lua_newtable(L);
    for (lua_Integer index = 1; index <= (lua_Integer)lua_rawlen(L, 2); index++) {
        int is_integer;
        lua_rawgeti(L, 2, index);
        const Dwarf_Addr address = (Dwarf_Addr)lua_tointegerx(L, -1, &is_integer);
        luaL_argcheck(L, is_integer, 2, "is not a list of integers");
        lua_pop(L, 1);
        append_frames(L, file, address, keeps_lineless);
    }
    return 1;
}
