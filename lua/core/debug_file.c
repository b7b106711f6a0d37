#include "debug_file.h"

#include <dlfcn.h>
#include <dwarf.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static int close_file(lua_State *L) {
    const gr_debug_file *file = lua_touserdata(L, 1);
    dwarf_end(file->dwarf);
    elf_end(file->elf);
    if (file->descriptor >= 0) close(file->descriptor);
    return 0;
}

static bool use_symbol_table(gr_debug_file *file, GElf_Word type) {
    for (Elf_Scn *section = NULL; (section = elf_nextscn(file->elf, section));) {
        GElf_Shdr header;
        if (!gelf_getshdr(section, &header) || header.sh_type != type) continue;
        file->symbols = elf_getdata(section, NULL);
        file->symbol_names_section = header.sh_link;
        return true;
    }
    return false;
}

gr_debug_file *gr_debug_open(lua_State *L, const char *path) {
    gr_debug_file *file = lua_newuserdatauv(L, sizeof *file, 0);
    *file = (gr_debug_file){.descriptor = -1};
    if (luaL_newmetatable(L, "gaugerig.core.debug_file")) {
        lua_pushcfunction(L, close_file);
        lua_setfield(L, -2, "__close");
    }
    lua_setmetatable(L, -2);
    lua_toclose(L, -1);

    struct stat status;
    file->descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (file->descriptor < 0 || fstat(file->descriptor, &status) != 0 || !S_ISREG(status.st_mode)) return file;
    elf_version(EV_CURRENT);
    /* Read and not mapped: a build that empties the file meanwhile would raise SIGBUS. */
    file->elf = elf_begin(file->descriptor, ELF_C_READ, NULL);
    if (elf_kind(file->elf) != ELF_K_ELF) {
        elf_end(file->elf);
        file->elf = NULL;
        return file;
    }
    file->dwarf = dwarf_begin_elf(file->elf, DWARF_C_READ, NULL);
    if (!use_symbol_table(file, SHT_SYMTAB)) use_symbol_table(file, SHT_DYNSYM);
    return file;
}

/* In a damaged file, libdw can give a string that runs past the end of its section. */
const char *gr_debug_text(Dwarf_Die *entry, unsigned attribute_name) {
    Dwarf_Attribute attribute;
    const char *text = dwarf_formstring(dwarf_attr_integrate(entry, attribute_name, &attribute));
    if (!text) return NULL;
    Elf *elf = dwarf_getelf(dwarf_cu_getdwarf(attribute.cu));
    for (Elf_Scn *section = NULL; (section = elf_nextscn(elf, section));) {
        GElf_Shdr header;
        if (!gelf_getshdr(section, &header) || header.sh_flags & SHF_ALLOC) continue;
        const Elf_Data *data = elf_getdata(section, NULL);
        if (!data || !data->d_buf) continue;
        const uintptr_t offset = (uintptr_t)text - (uintptr_t)data->d_buf;
        if (offset < data->d_size) return memchr(text, '\0', data->d_size - offset) ? text : NULL;
    }
    return NULL;
}

const char *gr_debug_name(Dwarf_Die *entry) { return gr_debug_text(entry, DW_AT_name); }

/* Constants that hold addresses are writable only while the loader fills those in. */
static bool holds_relocated_constants(Elf *elf, const GElf_Shdr *header) {
    static const char prefix[] = ".data.rel.ro";
    size_t names_section;
    const char *name = elf_getshdrstrndx(elf, &names_section) ? NULL : elf_strptr(elf, names_section, header->sh_name);
    return name && strncmp(name, prefix, sizeof prefix - 1) == 0;
}

bool gr_debug_is_writable(const gr_debug_file *file, uint64_t address, uint64_t size) {
    for (Elf_Scn *section = NULL; (section = elf_nextscn(file->elf, section));) {
        GElf_Shdr header;
        if (!gelf_getshdr(section, &header)) return false;
        if ((header.sh_flags & (SHF_ALLOC | SHF_WRITE | SHF_TLS)) != (SHF_ALLOC | SHF_WRITE)) continue;
        if (address >= header.sh_addr && size <= header.sh_size && address - header.sh_addr <= header.sh_size - size)
            return !holds_relocated_constants(file->elf, &header);
    }
    return false;
}

bool gr_debug_next_symbol(const gr_debug_file *file, int type, gr_debug_symbol *symbol) {
    GElf_Sym *entry = &symbol->entry;
    while (gelf_getsym(file->symbols, symbol->next_index++, entry)) {
        symbol->name = elf_strptr(file->elf, file->symbol_names_section, entry->st_name);
        const bool has_name = symbol->name && symbol->name[0];
        if (GELF_ST_TYPE(entry->st_info) == STT_FILE) symbol->source_name = has_name ? symbol->name : NULL;
        if (GELF_ST_BIND(entry->st_info) != STB_LOCAL) symbol->source_name = NULL;
        if (has_name && GELF_ST_TYPE(entry->st_info) == type && entry->st_shndx != SHN_UNDEF) return true;
    }
    return false;
}

bool gr_debug_find_symbol(const gr_debug_file *file, int type, uint64_t address, gr_debug_symbol *symbol) {
    *symbol = (gr_debug_symbol){0};
    for (gr_debug_symbol next = {0}; gr_debug_next_symbol(file, type, &next);) {
        if (next.entry.st_value > address) continue;
        if (address - next.entry.st_value < next.entry.st_size) {
            *symbol = next;
            return true;
        }
        if (next.entry.st_value > symbol->entry.st_value) *symbol = next;
    }
    /* Code in assembly often has no size, and then reaches to the next symbol in its section. */
    GElf_Shdr section;
    return symbol->name && symbol->entry.st_size == 0 &&
           gelf_getshdr(elf_getscn(file->elf, symbol->entry.st_shndx), &section) &&
           address - section.sh_addr < section.sh_size;
}

int gr_debug_next_unit(const gr_debug_file *file, Dwarf_CU **unit, Dwarf_Die *root) {
    if (!file->dwarf) return 1;
    uint8_t unit_type;
    Dwarf_Die split_root;
    const int status = dwarf_get_units(file->dwarf, *unit, unit, NULL, &unit_type, root, &split_root);
    if (status != 0) return status;
    if (unit_type == DW_UT_skeleton && split_root.addr) *root = split_root;
    return root->addr ? 0 : -1;
}

typedef char *demangler(const char *name, char *buffer, size_t *length, int *status);

/* Firmware in C++ needs this library anyway, so gaugerig does not have to depend on it. */
static demangler *find_demangler(void) {
    static void *library;
    if (!library) library = dlopen("libstdc++.so.6", RTLD_LAZY | RTLD_LOCAL);
    return library ? (demangler *)dlsym(library, "__cxa_demangle") : NULL;
}

bool gr_debug_push_demangled(lua_State *L, const char *name) {
    demangler *demangle = strncmp(name, "_Z", 2) == 0 ? find_demangler() : NULL;
    char *demangled = demangle ? demangle(name, NULL, NULL, NULL) : NULL;
    const bool is_demangled = demangled != NULL;
    lua_pushstring(L, is_demangled ? demangled : name);
    free(demangled);
    return is_demangled;
}

void gr_debug_push_path(lua_State *L, Dwarf_Die *entry, const char *name) {
    Dwarf_Die root;
    const char *directory = gr_debug_text(dwarf_diecu(entry, &root, NULL, NULL), DW_AT_comp_dir);
    if (name[0] != '/' && directory && directory[0] == '/') lua_pushfstring(L, "%s/%s", directory, name);
    else lua_pushstring(L, name);
}

/* dwarf_decl_file takes index 0 for no file, but in clang's DWARF 5 that is the main source. */
void gr_debug_push_file(lua_State *L, Dwarf_Die *entry, unsigned attribute_name) {
    Dwarf_Attribute attribute;
    Dwarf_Word index;
    Dwarf_Half version;
    Dwarf_Die root;
    Dwarf_Files *files;
    const bool is_listed = dwarf_formudata(dwarf_attr_integrate(entry, attribute_name, &attribute), &index) == 0 &&
                           dwarf_cu_die(attribute.cu, &root, &version, NULL, NULL, NULL, NULL, NULL) &&
                           (index > 0 || version >= 5) && dwarf_getsrcfiles(&root, &files, NULL) == 0;
    const char *name = is_listed ? dwarf_filesrc(files, index, NULL, NULL) : NULL;
    if (name) gr_debug_push_path(L, &root, name);
    else lua_pushnil(L);
}

bool gr_debug_number(Dwarf_Die *entry, unsigned attribute_name, Dwarf_Word *number) {
    Dwarf_Attribute attribute;
    return dwarf_formudata(dwarf_attr_integrate(entry, attribute_name, &attribute), number) == 0;
}

bool gr_debug_reference(Dwarf_Die *entry, unsigned attribute_name, Dwarf_Die *target) {
    Dwarf_Attribute attribute;
    return dwarf_formref_die(dwarf_attr_integrate(entry, attribute_name, &attribute), target) != NULL;
}

/* A definition may stand outside its namespace or class. Its declaration does not. */
static void go_to_declaration(Dwarf_Die *entry) {
    for (int depth = 0; depth < GR_DEBUG_MAX_DEPTH; depth++) {
        Dwarf_Attribute link;
        if (!dwarf_attr(entry, DW_AT_abstract_origin, &link) && !dwarf_attr(entry, DW_AT_specification, &link)) return;
        if (!dwarf_formref_die(&link, entry)) return;
    }
}

/* Entries have no link upwards, but each lies between its parent and its parent's next sibling. */
static bool go_to_parent(Dwarf_Die *entry) {
    const Dwarf_Off offset = dwarf_dieoffset(entry);
    Dwarf_Die parent, child, next;
    if (!dwarf_diecu(entry, &parent, NULL, NULL)) return false;
    for (; dwarf_child(&parent, &child) == 0; parent = child) {
        while (dwarf_siblingof(&child, &next) == 0 && dwarf_dieoffset(&next) <= offset) child = next;
        if (dwarf_dieoffset(&child) != offset) continue;
        *entry = parent;
        return true;
    }
    return false;
}

bool gr_debug_push_scoped_name(lua_State *L, Dwarf_Die *entry) {
    bool is_whole = true;
    Dwarf_Die scope = *entry;
    lua_pushstring(L, gr_debug_name(entry) ? gr_debug_name(entry) : "");
    go_to_declaration(&scope);
    for (int depth = 0; depth < GR_DEBUG_MAX_DEPTH && go_to_parent(&scope); depth++) {
        go_to_declaration(&scope);
        const int tag = dwarf_tag(&scope);
        if (tag == DW_TAG_compile_unit || tag == DW_TAG_partial_unit) break;
        const char *name = gr_debug_name(&scope);
        if (!name && tag == DW_TAG_subprogram) is_whole = false;
        if (!name) continue;
        lua_pushfstring(L, "%s%s%s", name, tag == DW_TAG_subprogram ? "." : "::", lua_tostring(L, -1));
        lua_remove(L, -2);
    }
    return is_whole;
}
