#include "firmware/host/imports.h"

#include <dlfcn.h>
#include <string.h>

#include "firmware/host/heap.h"

#define CPP_LIBRARY "libstdc++.so.6"
#define CPP_DELETE "_ZdlPv"

/* These lists hold the starts of names. */
static const char *const concurrent_calls[] = {"pthread_create", "thrd_create",   "_ZNSt6thread15_M_start",
                                               "signal",         "__sysv_signal", "sigaction",
                                               "timer_create",   "setitimer",     NULL};
static const char *const other_allocators[] = {"mmap",     "shmat",  "sbrk",      "aligned_alloc", "posix_memalign",
                                               "memalign", "valloc", "_ZnwmSt11", "_ZnamSt11",     NULL};
/* The first three give a caller's block to the C library's realloc. */
static const char *const calls_that_need_libc_heap[] = {"getline", "getdelim", "__getdelim", "dlopen",
                                                        "dlsym",   "__asan_",  NULL};
static const char *const known_libraries[] = {"libgaugerig.", "libc.",     "libm.",    CPP_LIBRARY,
                                              "libgcc_s.",    "libubsan.", "ld-linux", NULL};

static bool starts_with_any(const char *name, const char *const *starts) {
    for (; *starts; starts++) {
        if (name[0] == (*starts)[0] && strncmp(name, *starts, strlen(*starts)) == 0) return true;
    }
    return false;
}

static bool imports_any(const gr_elf_object *object, const char *const *starts) {
    for (size_t i = 0; i < object->call_count + object->data_count; i++) {
        const char *name = gr_elf_object_import(object, i).name;
        if (name && starts_with_any(name, starts)) return true;
    }
    return false;
}

static void *stand_in_for(const char *name, const gr_stand_in *list) {
    for (; name && list->name; list++) {
        if (name[0] == list->name[0] && strcmp(name, list->name) == 0) return list->function;
    }
    return NULL;
}

/* Returns how many slots the list has a stand-in for. */
static size_t match(const gr_elf_object *object, const gr_stand_in *list, bool redirects) {
    size_t count = 0;
    for (size_t i = 0; i < object->call_count + object->data_count; i++) {
        const gr_import import = gr_elf_object_import(object, i);
        void *function = stand_in_for(import.name, list);
        if (function && (!redirects || gr_elf_object_store(object, import.slot, function))) count++;
    }
    return count;
}

static size_t redirect(const gr_elf_object *object, const gr_stand_in *list) { return match(object, list, true); }

/* Its operator delete gets the firmware's blocks, both from the firmware and from its own strings and streams. */
static bool teach_cpp_library_to_free(void) {
    static const gr_stand_in only_free[] = {{"free", gr_heap_free}, {0}};
    static const void *taught;
    gr_elf_object library;
    if (!gr_elf_object_find(&library, CPP_LIBRARY)) return false;
    if (library.base == taught) return true;

    /* A sanitizer or another allocator may have replaced the operator. */
    Dl_info owner;
    const void *global_delete = dlsym(RTLD_DEFAULT, CPP_DELETE);
    if (global_delete && !(dladdr(global_delete, &owner) && owner.dli_fbase == library.base)) return false;
    /* Its unique symbols keep it loaded for good. */
    if (redirect(&library, only_free)) taught = library.base;
    return library.base == taught;
}

/* False if a block could reach a free() that does not know our heap. */
static bool keeps_its_blocks(const gr_elf_object *firmware) {
    if (imports_any(firmware, calls_that_need_libc_heap)) return false;
    const char *library = NULL;
    for (size_t i = 0; (library = gr_elf_object_needed(firmware, i)); i++) {
        if (!starts_with_any(library, known_libraries)) return false;
        if (strcmp(library, CPP_LIBRARY) == 0 && !teach_cpp_library_to_free()) return false;
    }
    return true;
}

gr_habits gr_imports_redirect(const gr_elf_object *firmware) {
    gr_habits habits = {
        .runs_concurrently = imports_any(firmware, concurrent_calls),
        .has_unseen_memory = imports_any(firmware, other_allocators) || gr_elf_object_has_thread_storage(firmware),
        .closes_descriptors = redirect(firmware, gr_libc_closes) > 0,
    };
    redirect(firmware, gr_libc_processes);
    redirect(firmware, gr_libc_streams);
    redirect(firmware, gr_libc_waits);
    if (!habits.runs_concurrently) redirect(firmware, gr_libc_signal_waits);

    if (!match(firmware, gr_libc_heap, false)) return habits;
    if (!habits.runs_concurrently && keeps_its_blocks(firmware)) redirect(firmware, gr_libc_heap);
    else habits.has_unseen_memory = true;
    return habits;
}
