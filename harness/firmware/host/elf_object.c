#include "firmware/host/elf_object.h"

#include <string.h>
#include <sys/auxv.h>
#include <sys/mman.h>

/* NOLINTBEGIN(performance-no-int-to-ptr) */
typedef struct {
    const char *name;
    gr_elf_object *object;
} search;

static int match(struct dl_phdr_info *info, size_t size, void *context) {
    (void)size;
    const search *wanted = context;
    const char *last_slash = strrchr(info->dlpi_name, '/');
    const char *name = last_slash && !strchr(wanted->name, '/') ? last_slash + 1 : info->dlpi_name;
    if (strcmp(name, wanted->name) != 0) return 0;
    *wanted->object = (gr_elf_object){
        .base = (char *)info->dlpi_addr, .segments = info->dlpi_phdr, .segment_count = info->dlpi_phnum};
    return 1;
}

static const ElfW(Phdr) * segment_of_type(const gr_elf_object *object, ElfW(Word) type) {
    for (size_t i = 0; i < object->segment_count; i++) {
        if (object->segments[i].p_type == type) return &object->segments[i];
    }
    return NULL;
}

static size_t dynamic_value(const gr_elf_object *object, ElfW(Sxword) tag) {
    for (const ElfW(Dyn) *entry = object->dynamic; entry->d_tag != DT_NULL; entry++) {
        if (entry->d_tag == tag) return entry->d_un.d_val;
    }
    return 0;
}

/* The loader has added the base already, unless the dynamic section is read-only. */
static const void *dynamic_address(const gr_elf_object *object, ElfW(Sxword) tag) {
    const uintptr_t address = dynamic_value(object, tag);
    return address < (uintptr_t)object->base ? object->base + address : (const char *)address;
}

bool gr_elf_object_find(gr_elf_object *object, const char *name) {
    if (!dl_iterate_phdr(match, &(search){name, object})) return false;
    const ElfW(Phdr) *dynamic = segment_of_type(object, PT_DYNAMIC);
    if (!dynamic) return false;
    object->dynamic = (const ElfW(Dyn) *)(object->base + dynamic->p_vaddr);
    object->symbols = dynamic_address(object, DT_SYMTAB);
    object->strings = dynamic_address(object, DT_STRTAB);
    object->call_relocations = dynamic_address(object, DT_JMPREL);
    object->data_relocations = dynamic_address(object, DT_RELA);
    if (dynamic_value(object, DT_PLTREL) == DT_RELA)
        object->call_count = dynamic_value(object, DT_PLTRELSZ) / sizeof(ElfW(Rela));
    object->data_count = dynamic_value(object, DT_RELASZ) / sizeof(ElfW(Rela));
    return true;
}

gr_import gr_elf_object_import(const gr_elf_object *object, size_t index) {
    const ElfW(Rela) *relocation = index < object->call_count ? &object->call_relocations[index]
                                                              : &object->data_relocations[index - object->call_count];
    const ElfW(Sym) *symbol = &object->symbols[ELF64_R_SYM((uint64_t)relocation->r_info)];
    const bool is_import = symbol->st_name && symbol->st_shndx == SHN_UNDEF && relocation->r_addend == 0 &&
                           ELF64_ST_TYPE(symbol->st_info) != STT_TLS;
    return (gr_import){is_import ? object->strings + symbol->st_name : NULL,
                       (void **)(object->base + relocation->r_offset)};
}

const char *gr_elf_object_needed(const gr_elf_object *object, size_t index) {
    for (const ElfW(Dyn) *entry = object->dynamic; entry->d_tag != DT_NULL; entry++) {
        if (entry->d_tag == DT_NEEDED && index-- == 0) return object->strings + entry->d_un.d_val;
    }
    return NULL;
}

bool gr_elf_object_has_thread_storage(const gr_elf_object *object) { return segment_of_type(object, PT_TLS); }

gr_span gr_elf_object_writable(const gr_elf_object *object, size_t segment_index) {
    const ElfW(Phdr) *segment = &object->segments[segment_index];
    if (segment->p_type != PT_LOAD || !(segment->p_flags & PF_W)) return (gr_span){0};
    return (gr_span){object->base + segment->p_vaddr, segment->p_memsz};
}

/* The loader rounds both ends of the range down. */
static bool is_read_only(const gr_elf_object *object, uintptr_t page, uintptr_t page_size) {
    const ElfW(Phdr) *range = segment_of_type(object, PT_GNU_RELRO);
    if (!range) return false;
    const uintptr_t start = (uintptr_t)object->base + range->p_vaddr;
    return page >= (start & -page_size) && page < ((start + range->p_memsz) & -page_size);
}

bool gr_elf_object_store(const gr_elf_object *object, void **slot, void *value) {
    const uintptr_t page_size = getauxval(AT_PAGESZ), page = (uintptr_t)slot & -page_size;
    const bool is_protected = is_read_only(object, page, page_size);
    if (is_protected && mprotect((void *)page, page_size, PROT_READ | PROT_WRITE) != 0) return false;
    memcpy(slot, &value, sizeof value);
    if (is_protected) mprotect((void *)page, page_size, PROT_READ);
    return true;
}
/* NOLINTEND(performance-no-int-to-ptr) */
