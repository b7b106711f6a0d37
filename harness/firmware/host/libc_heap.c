/* Stand-ins that serve a firmware's allocations from its own heap. */
#include <dlfcn.h>
#include <errno.h>
#include <malloc.h>
#include <stdlib.h>
#include <string.h>

#include "firmware/host/heap.h"
#include "firmware/host/imports.h"

#define CALLER __builtin_return_address(0)

/* A size of 0 is the firmware's to ask for. NOLINTBEGIN(clang-analyzer-optin.portability.UnixAPI) */

/* A library that calls through the firmware may keep its block beyond a reset, so it gets one of the C library's. */
static void *allocate(size_t size, bool is_zeroed, const void *caller) {
    if (size > PTRDIFF_MAX) {
        errno = ENOMEM;
        return NULL;
    }
    gr_firmware *firmware = gr_running_firmware;
    const bool is_own = firmware && gr_firmware_has_code_at(firmware, (uintptr_t)caller);
    void *block = is_own ? gr_heap_allocate(firmware, size, is_zeroed, caller) : NULL;
    if (block) return block;
    return is_zeroed ? calloc(1, size) : malloc(size);
}

static void *resize(void *block, size_t size, const void *caller) {
    size_t old_size = 0;
    if (!block) return allocate(size, false, caller);
    if (!gr_heap_size_of(block, &old_size)) return realloc(block, size);
    if (size && gr_heap_resize_in_place(block, size)) return block;

    void *moved = size ? allocate(size, false, caller) : NULL;
    if (moved) memcpy(moved, block, size < old_size ? size : old_size);
    if (moved || !size) gr_heap_free(block);
    return moved;
}
/* NOLINTEND(clang-analyzer-optin.portability.UnixAPI) */

static char *copy_text(const char *text, size_t length, const void *caller) {
    char *copy = allocate(length + 1, true, caller);
    return copy ? memcpy(copy, text, length) : NULL;
}

/* No allocator can serve SIZE_MAX. */
static size_t product(size_t count, size_t size) { return size && count > SIZE_MAX / size ? SIZE_MAX : count * size; }

static void *own_malloc(size_t size) { return allocate(size, false, CALLER); }

static void *own_calloc(size_t count, size_t size) { return allocate(product(count, size), true, CALLER); }

static void *own_realloc(void *block, size_t size) { return resize(block, size, CALLER); }

static void *own_reallocarray(void *block, size_t count, size_t size) {
    return resize(block, product(count, size), CALLER);
}

static char *own_strdup(const char *text) { return copy_text(text, strlen(text), CALLER); }

static char *own_strndup(const char *text, size_t most) { return copy_text(text, strnlen(text, most), CALLER); }

static size_t own_usable_size(void *block) {
    size_t size = 0;
    return gr_heap_size_of(block, &size) ? size : malloc_usable_size(block);
}

/* C cannot throw std::bad_alloc, so the C++ library is asked to. */
static void *own_new(size_t size) {
    void *block = allocate(size, false, CALLER);
    if (block) return block;
    void *library = dlopen("libstdc++.so.6", RTLD_NOW | RTLD_NOLOAD);
    void (*throw_bad_alloc)(void) = library ? dlsym(library, "_ZSt17__throw_bad_allocv") : NULL;
    if (throw_bad_alloc) throw_bad_alloc();
    abort();
}

/* operator delete needs no stand-in: it ends in the C++ library's call of free, which imports.c redirects. */
const gr_stand_in gr_libc_heap[] = {
    {"malloc", own_malloc},
    {"calloc", own_calloc},
    {"realloc", own_realloc},
    {"reallocarray", own_reallocarray},
    {"free", gr_heap_free},
    {"strdup", own_strdup},
    {"strndup", own_strndup},
    {"malloc_usable_size", own_usable_size},
    {"_Znwm", own_new},
    {"_Znam", own_new},
    {"_ZnwmRKSt9nothrow_t", own_malloc},
    {"_ZnamRKSt9nothrow_t", own_malloc},
    {0},
};
