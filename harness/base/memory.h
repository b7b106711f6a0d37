/* Allocation that ends the process when it fails: a rig that lost a record could pass a test wrongly. */
#ifndef GR_BASE_MEMORY_H
#define GR_BASE_MEMORY_H

#include <stddef.h>

__attribute__((returns_nonnull)) void *gr_allocate(size_t size); /* zeroed */
__attribute__((returns_nonnull)) void *gr_resize(void *block, size_t size);

/* A growing list of pointers. It does not own what they point to. */
typedef struct gr_list {
    void **items;
    size_t count;
} gr_list;

void gr_list_add(gr_list *list, void *item);

#endif
