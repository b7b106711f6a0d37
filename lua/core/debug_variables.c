/* Lists the scalars in a firmware's writable static variables. */
// NOLINTBEGIN(misc-no-recursion): scopes and types are trees, and GR_DEBUG_MAX_DEPTH bounds each walk
#include <dwarf.h>
#include <string.h>

#include "debug_file.h"

enum {
    MAX_ELEMENTS = 8,
    MAX_STEPS_PER_VARIABLE = 1 << 20, /* more than an array of six dimensions takes */
};

/* Places on the Lua stack. */
enum { PATH_INDEX = 1, DEBUG_FILE_INDEX, SEEN_OFFSETS_INDEX, DEFINITIONS_INDEX, LEAVES_INDEX, SOURCE_INDEX };

typedef struct search {
    lua_State *L;
    const gr_debug_file *file;
    bool is_damaged;
    bool has_types; /* -g1 describes none */

    /* The variable in hand. */
    Dwarf_Attribute location;
    Dwarf_Op *operations;
    size_t operation_count;
    size_t step_count;
} search;

/* A variable, or a member or element at any depth in it. */
typedef struct part {
    const char *name;
    uint64_t offset; /* from the start of the variable */
    bool in_array;
    int depth;
} part;

static void append_leaf(lua_State *L, const part *leaf, uint64_t address, uint64_t size, const char *kind) {
    /* Each unit that uses an inline function or a template describes its statics again. */
    const bool is_seen = lua_rawgeti(L, SEEN_OFFSETS_INDEX, (lua_Integer)address) != LUA_TNIL;
    lua_pop(L, 1);
    if (is_seen) return;
    lua_pushboolean(L, true);
    lua_rawseti(L, SEEN_OFFSETS_INDEX, (lua_Integer)address);

    lua_newtable(L);
    gr_lua_set_string(L, "name", leaf->name);
    gr_lua_set_integer(L, "offset", (lua_Integer)address);
    gr_lua_set_integer(L, "size", (lua_Integer)size);
    gr_lua_set_string(L, "kind", kind);
    gr_lua_set_string(L, "file", lua_tostring(L, SOURCE_INDEX));
    if (leaf->in_array) gr_lua_set_boolean(L, "in_array", true);
    lua_rawseti(L, LEAVES_INDEX, (lua_Integer)lua_rawlen(L, LEAVES_INDEX) + 1);
}

static bool read_address(search *s, const Dwarf_Op *operation, Dwarf_Addr *address) {
    Dwarf_Attribute indexed;
    *address = operation->number;
    if (operation->atom == DW_OP_addr) return true;
    if (operation->atom != DW_OP_addrx && operation->atom != DW_OP_GNU_addr_index) return false;
    return dwarf_getlocation_attr(&s->location, operation, &indexed) == 0 && dwarf_formaddr(&indexed, address) == 0;
}

/* Reads "address" or "address + constant", which is how clang places the variables that it has merged. */
static bool evaluate(search *s, const Dwarf_Op *operations, size_t count, Dwarf_Addr *address) {
    const bool has_addend = count == 2 && operations[1].atom == DW_OP_plus_uconst;
    if ((count != 1 && !has_addend) || !read_address(s, operations, address)) return false;
    if (has_addend) *address += operations[1].number;
    return true;
}

/* An optimiser may split a variable into pieces, and keep only some. */
static bool locate(search *s, uint64_t offset, uint64_t size, Dwarf_Addr *address) {
    size_t first = 0, end = 0;
    for (; end < s->operation_count; end++) {
        if (s->operations[end].atom != DW_OP_piece) continue;
        const uint64_t piece_size = s->operations[end].number;
        if (offset < piece_size && size > piece_size - offset) return false;
        if (offset < piece_size) break;
        offset -= piece_size;
        first = end + 1;
    }
    if (!evaluate(s, s->operations + first, end - first, address)) return false;
    /* A variable that the linker discarded is at 0, from where a far member would reach the data. */
    if (!gr_debug_is_writable(s->file, *address, 1)) return false;
    *address += offset;
    return gr_debug_is_writable(s->file, *address, size);
}

static const char *kind_of(Dwarf_Die *type, int size) {
    Dwarf_Word encoding;
    if (size != 1 && size != 2 && size != 4 && size != 8) return NULL;
    if (dwarf_tag(type) == DW_TAG_enumeration_type) return "enum";
    if (!gr_debug_number(type, DW_AT_encoding, &encoding)) return NULL;
    switch (encoding) {
    case DW_ATE_signed:
    case DW_ATE_signed_char: return "signed";
    case DW_ATE_unsigned:
    case DW_ATE_unsigned_char:
    case DW_ATE_UTF: return "unsigned";
    case DW_ATE_boolean: return "bool";
    case DW_ATE_float: return size >= 4 ? "float" : NULL;
    default: return NULL;
    }
}

static void add_scalar(search *s, Dwarf_Die *type, part scalar) {
    const int size = dwarf_bytesize(type);
    const char *kind = kind_of(type, size);
    Dwarf_Addr address;
    if (kind && locate(s, scalar.offset, (uint64_t)size, &address))
        append_leaf(s->L, &scalar, address, (uint64_t)size, kind);
}

static bool is_class(Dwarf_Die *entry) {
    return dwarf_tag(entry) == DW_TAG_structure_type || dwarf_tag(entry) == DW_TAG_class_type;
}

/* The class's scoped name is on top of the stack. */
static bool defines(lua_State *L, Dwarf_Die *entry, const char *plain_name) {
    const char *name = gr_debug_name(entry);
    if (!name || strcmp(name, plain_name) != 0 || dwarf_hasattr(entry, DW_AT_declaration)) return false;
    gr_debug_push_scoped_name(L, entry);
    const bool is_same = lua_rawequal(L, -1, -2);
    lua_pop(L, 1);
    return is_same;
}

static bool find_class(lua_State *L, Dwarf_Die *scope, const char *plain_name, Dwarf_Die *found, int depth) {
    Dwarf_Die child;
    if (depth == GR_DEBUG_MAX_DEPTH || dwarf_child(scope, &child) != 0) return false;
    do {
        if (!is_class(&child) && dwarf_tag(&child) != DW_TAG_namespace) continue;
        if (is_class(&child) && defines(L, &child, plain_name)) {
            *found = child;
            return true;
        }
        if (find_class(L, &child, plain_name, found, depth + 1)) return true;
    } while (dwarf_siblingof(&child, &child) == 0);
    return false;
}

/* Compilers describe a class with virtual functions only in the unit that has its table of them. */
static void go_to_definition(search *s, Dwarf_Die *type) {
    lua_State *L = s->L;
    const char *plain_name = gr_debug_name(type);
    if (!plain_name) return;
    gr_debug_push_scoped_name(L, type);
    const char *scoped_name = lua_tostring(L, -1);
    if (lua_getfield(L, DEFINITIONS_INDEX, scoped_name) == LUA_TNIL) {
        lua_pop(L, 1);
        Dwarf_Die root;
        for (Dwarf_CU *unit = NULL; gr_debug_next_unit(s->file, &unit, &root) == 0;)
            if (find_class(L, &root, plain_name, type, 0)) break;
        *(Dwarf_Die *)lua_newuserdatauv(L, sizeof *type, 0) = *type;
        lua_pushvalue(L, -1);
        lua_setfield(L, DEFINITIONS_INDEX, scoped_name);
    }
    *type = *(Dwarf_Die *)lua_touserdata(L, -1);
    lua_pop(L, 2);
}

/* The entry's type, without typedefs and qualifiers. */
static bool find_type(search *s, Dwarf_Die *entry, Dwarf_Die *type) {
    Dwarf_Die definition;
    if (!gr_debug_reference(entry, DW_AT_type, type) || dwarf_peel_type(type, type) != 0) return false;
    if (gr_debug_reference(type, DW_AT_signature, &definition)) *type = definition;
    if (is_class(type) && dwarf_hasattr(type, DW_AT_declaration)) go_to_definition(s, type);
    return true;
}

static void add_part(search *s, Dwarf_Die *type, part whole);

/* False for a static member, and for a virtual base, whose place is worked out at run time. */
static bool find_offset(Dwarf_Die *member, Dwarf_Word *offset) {
    Dwarf_Attribute attribute;
    Dwarf_Op *operations;
    size_t count;
    if (!dwarf_attr(member, DW_AT_data_member_location, &attribute)) return false;
    if (dwarf_getlocation(&attribute, &operations, &count) != 0 || count != 1) return false;
    *offset = operations->number;
    return operations->atom == DW_OP_plus_uconst;
}

static void add_members(search *s, Dwarf_Die *type, part whole) {
    Dwarf_Die member, member_type;
    int status = dwarf_child(type, &member);
    for (; status == 0; status = dwarf_siblingof(&member, &member)) {
        const int tag = dwarf_tag(&member);
        if (tag != DW_TAG_member && tag != DW_TAG_inheritance) continue;
        Dwarf_Word offset;
        if (!find_offset(&member, &offset)) continue;
        if (dwarf_hasattr(&member, DW_AT_bit_size) || !find_type(s, &member, &member_type)) continue;

        const char *name = gr_debug_name(&member);
        part inner = whole;
        inner.name = lua_pushfstring(s->L, "%s%s%s", whole.name, name ? "." : "", name ? name : "");
        inner.offset += offset;
        add_part(s, &member_type, inner);
        lua_pop(s->L, 1);
    }
    if (status < 0) s->is_damaged = true;
}

/* 0 for a flexible array. */
static Dwarf_Word length_of(Dwarf_Die *dimension) {
    Dwarf_Word number;
    if (gr_debug_number(dimension, DW_AT_count, &number)) return number;
    return gr_debug_number(dimension, DW_AT_upper_bound, &number) ? number + 1 : 0;
}

static bool may_enter(search *s, part *inner) {
    luaL_checkstack(s->L, LUA_MINSTACK, NULL);
    if (++inner->depth > GR_DEBUG_MAX_DEPTH) s->is_damaged = true;
    return !s->is_damaged && ++s->step_count <= MAX_STEPS_PER_VARIABLE;
}

static void add_elements(search *s, Dwarf_Die *dimension, Dwarf_Die *element_type, part whole) {
    Dwarf_Word stride;
    if (!may_enter(s, &whole) || dwarf_aggregate_size(element_type, &stride) != 0) return;
    for (Dwarf_Die later = *dimension; dwarf_siblingof(&later, &later) == 0;) stride *= length_of(&later);
    Dwarf_Die next;
    const bool is_last = dwarf_siblingof(dimension, &next) != 0;

    for (Dwarf_Word index = 0; index < MAX_ELEMENTS && index < length_of(dimension); index++) {
        part element = whole;
        element.name = lua_pushfstring(s->L, "%s[%d]", whole.name, (int)index);
        element.offset += index * stride;
        element.in_array = true;
        if (is_last) add_part(s, element_type, element);
        else add_elements(s, &next, element_type, element);
        lua_pop(s->L, 1);
    }
}

static void add_part(search *s, Dwarf_Die *type, part whole) {
    Dwarf_Die dimension, element_type;
    if (!may_enter(s, &whole)) return;
    switch (dwarf_tag(type)) {
    case DW_TAG_base_type:
    case DW_TAG_enumeration_type: add_scalar(s, type, whole); break;
    case DW_TAG_structure_type:
    case DW_TAG_class_type: add_members(s, type, whole); break;
    case DW_TAG_array_type:
        if (find_type(s, type, &element_type) && dwarf_child(type, &dimension) == 0)
            add_elements(s, &dimension, &element_type, whole);
        break;
    default: break;
    }
}

static bool find_first_address(search *s, Dwarf_Addr *address) {
    for (size_t i = 0; i < s->operation_count; i++)
        if (read_address(s, &s->operations[i], address)) return true;
    return false;
}

/* Turns "step(int)::count", on top of the stack, into "step.count". */
static void drop_parameters(lua_State *L) {
    const char *name = lua_tostring(L, -1);
    const char *opening = strrchr(name, ')'), *last_colon = strrchr(name, ':');
    if (!opening || !last_colon || last_colon < opening) return;
    for (int depth = 1; depth > 0 && opening > name;) {
        opening--;
        depth += (*opening == ')') - (*opening == '(');
    }
    lua_pushlstring(L, name, (size_t)(opening - name));
    lua_pushfstring(L, ".%s", last_colon + 1);
    lua_concat(L, 2);
    lua_remove(L, -2);
}

static const char *push_symbol_name(lua_State *L, const gr_debug_symbol *symbol) {
    if (gr_debug_push_demangled(L, symbol->name)) {
        luaL_gsub(L, lua_tostring(L, -1), "(anonymous namespace)::", "");
        lua_remove(L, -2);
        drop_parameters(L);
    }
    return lua_tostring(L, -1);
}

/* clang does not name a function that it has inlined everywhere, but the symbols of its statics do. */
static const char *push_variable_name(search *s, Dwarf_Die *variable, Dwarf_Addr address) {
    gr_debug_symbol symbol;
    if (gr_debug_push_scoped_name(s->L, variable) || !gr_debug_find_symbol(s->file, STT_OBJECT, address, &symbol))
        return lua_tostring(s->L, -1);
    const char *symbol_name = push_symbol_name(s->L, &symbol);
    return lua_pushfstring(s->L, "%s.%s", lua_pushlstring(s->L, symbol_name, strcspn(symbol_name, ".")),
                           gr_debug_name(variable));
}

static void add_variable(search *s, Dwarf_Die *variable) {
    Dwarf_Die type;
    Dwarf_Addr address;
    if (!dwarf_hasattr_integrate(variable, DW_AT_type)) return;
    s->has_types = true;
    if (!gr_debug_name(variable) || !dwarf_attr(variable, DW_AT_location, &s->location)) return;
    if (dwarf_getlocation(&s->location, &s->operations, &s->operation_count) != 0) return;
    if (!find_first_address(s, &address) || !gr_debug_is_writable(s->file, address, 1)) return;
    if (!find_type(s, variable, &type)) return;

    s->step_count = 0;
    gr_debug_push_file(s->L, variable, DW_AT_decl_file);
    add_part(s, &type, (part){.name = push_variable_name(s, variable, address)});
    lua_settop(s->L, LEAVES_INDEX);
}

static void add_scope(search *s, Dwarf_Die *scope, int depth) {
    Dwarf_Die child;
    if (depth == GR_DEBUG_MAX_DEPTH) return;
    int status = dwarf_child(scope, &child);
    for (; status == 0 && !s->is_damaged; status = dwarf_siblingof(&child, &child)) {
        if (dwarf_tag(&child) == DW_TAG_variable) add_variable(s, &child);
        add_scope(s, &child, depth + 1);
    }
    if (status < 0) s->is_damaged = true;
}

static bool starts_with(const char *text, const char *prefix) { return strncmp(text, prefix, strlen(prefix)) == 0; }

/* Names with two underscores are reserved, _ZGV guards a C++ static, and crtstuff.c has a static "completed". */
static bool belongs_to_runtime(const gr_debug_symbol *symbol) {
    if (starts_with(symbol->name, "__") || starts_with(symbol->name, "_ZGV")) return true;
    if (symbol->source_name) return strcmp(symbol->source_name, "crtstuff.c") == 0;
    return starts_with(symbol->name, "completed.") && symbol->entry.st_size == 1;
}

static void add_symbols(lua_State *L, const gr_debug_file *file) {
    lua_pushnil(L); /* at SOURCE_INDEX */
    for (gr_debug_symbol symbol = {0}; gr_debug_next_symbol(file, STT_OBJECT, &symbol);) {
        const uint64_t address = symbol.entry.st_value, size = symbol.entry.st_size;
        if (size != 1 && size != 2 && size != 4) continue;
        if (belongs_to_runtime(&symbol) || !gr_debug_is_writable(file, address, size)) continue;
        append_leaf(L, &(part){.name = push_symbol_name(L, &symbol)}, address, size, "unsigned");
        lua_pop(L, 1);
    }
    lua_pop(L, 1);
}

int gr_lua_debug_variables(lua_State *L) {
    const char *path = luaL_checkstring(L, PATH_INDEX);
    lua_settop(L, PATH_INDEX);
    search s = {.L = L, .file = gr_debug_open(L, path)};
    lua_newtable(L); /* at SEEN_OFFSETS_INDEX */
    lua_newtable(L); /* at DEFINITIONS_INDEX */
    lua_newtable(L); /* at LEAVES_INDEX */

    int status;
    Dwarf_Die root;
    for (Dwarf_CU *unit = NULL; (status = gr_debug_next_unit(s.file, &unit, &root)) == 0;) add_scope(&s, &root, 0);
    if (status < 0 || s.is_damaged) lua_newtable(L);
    else if (!s.has_types) add_symbols(L, s.file);
    return 1;
}

int gr_lua_debug_symbol(lua_State *L) {
    const char *path = luaL_checkstring(L, 1), *name = luaL_checkstring(L, 2);
    const gr_debug_file *file = gr_debug_open(L, path);
    for (gr_debug_symbol symbol = {0}; gr_debug_next_symbol(file, STT_OBJECT, &symbol);) {
        const uint64_t address = symbol.entry.st_value, size = symbol.entry.st_size;
        if (strcmp(symbol.name, name) != 0 || !gr_debug_is_writable(file, address, size)) continue;
        lua_pushinteger(L, (lua_Integer)address);
        lua_pushinteger(L, (lua_Integer)size);
        return 2;
    }
    return 0;
}
// NOLINTEND(misc-no-recursion)
