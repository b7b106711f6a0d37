/* A shared object as it lies in memory: its segments, and the slots through which it reaches other objects. */
#ifndef GR_FIRMWARE_HOST_ELF_OBJECT_H
#define GR_FIRMWARE_HOST_ELF_OBJECT_H

#include <link.h>
#include <stdbool.h>

#include "firmware/registers.h"

typedef struct gr_elf_object {
    char *base;
    const ElfW(Phdr) * segments;
    size_t segment_count;
    const ElfW(Dyn) * dynamic;
    const ElfW(Sym) * symbols;
    const char *strings;
    const ElfW(Rela) * call_relocations, *data_relocations;
    size_t call_count, data_count;
} gr_elf_object;

typedef struct gr_import {
    const char *name; /* NULL if this relocation is not an import */
    void **slot;
} gr_import;

/* By the path that it was loaded from or, if name has no slash, by its file's name. */
bool gr_elf_object_find(gr_elf_object *object, const char *name);

/* The first call_count relocations are the slots that calls jump through. data_count more follow. */
gr_import gr_elf_object_import(const gr_elf_object *object, size_t index);

/* The name of a library that it needs, or NULL past the last. */
const char *gr_elf_object_needed(const gr_elf_object *object, size_t index);

bool gr_elf_object_has_thread_storage(const gr_elf_object *object);

/* Empty unless the segment is loaded and writable. */
gr_span gr_elf_object_writable(const gr_elf_object *object, size_t segment_index);

/* Works even on a slot that the loader has made read-only. Safe in a signal handler. */
bool gr_elf_object_store(const gr_elf_object *object, void **slot, void *value);

#endif
