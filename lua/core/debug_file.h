/* A firmware's ELF file, opened for its symbols and its DWARF. Nothing in the file is trusted. */
#ifndef GR_LUA_DEBUG_FILE_H
#define GR_LUA_DEBUG_FILE_H

#include <elfutils/libdw.h>
#include <gelf.h>

#include "core.h"

/* Ends the loops of references that a damaged file can hold. */
#define GR_DEBUG_MAX_DEPTH 64

typedef struct gr_debug_file {
    int descriptor;
    Elf *elf;          /* NULL unless it is an ELF file */
    Dwarf *dwarf;      /* NULL without debug information */
    Elf_Data *symbols; /* the full table, or else the dynamic one, or else NULL */
    size_t symbol_names_section;
} gr_debug_file;

/* Pushes a value that closes the file when the calling Lua function ends. */
gr_debug_file *gr_debug_open(lua_State *L, const char *path);

bool gr_debug_is_writable(const gr_debug_file *file, uint64_t address, uint64_t size);

typedef struct gr_debug_symbol {
    GElf_Sym entry;
    const char *name;
    const char *source_name; /* known only for a local symbol */
    int next_index;
} gr_debug_symbol;

/* Steps through the defined symbols of one STT_ type, from a zeroed symbol. */
bool gr_debug_next_symbol(const gr_debug_file *file, int type, gr_debug_symbol *symbol);
bool gr_debug_find_symbol(const gr_debug_file *file, int type, uint64_t address, gr_debug_symbol *symbol);

/* Steps through the units, from a NULL unit. Returns 0, or 1 at the end, or -1 for damage. */
int gr_debug_next_unit(const gr_debug_file *file, Dwarf_CU **unit, Dwarf_Die *root);

/* Pushes the name, demangled if it can be, and returns whether it was. */
bool gr_debug_push_demangled(lua_State *L, const char *name);

/* Pushes the full path of a source file that the entry's unit names. */
void gr_debug_push_path(lua_State *L, Dwarf_Die *entry, const char *name);

/* The same for the file in an attribute such as DW_AT_decl_file, or nil. */
void gr_debug_push_file(lua_State *L, Dwarf_Die *entry, unsigned attribute_name);

/* Pushes a name such as "bms::Gauge::count" or "main.count". Returns false if a function in it has no name. */
bool gr_debug_push_scoped_name(lua_State *L, Dwarf_Die *entry);

/* These are false if the entry has no such attribute. */
bool gr_debug_number(Dwarf_Die *entry, unsigned attribute_name, Dwarf_Word *number);
bool gr_debug_reference(Dwarf_Die *entry, unsigned attribute_name, Dwarf_Die *target);

/* NULL if the entry has no such text, or a damaged one. */
const char *gr_debug_text(Dwarf_Die *entry, unsigned attribute_name);
const char *gr_debug_name(Dwarf_Die *entry);

#endif
