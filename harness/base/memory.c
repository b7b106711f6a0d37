#include "base/memory.h"

#include <stdio.h>
#include <stdlib.h>

static void *checked(void *block) {
    if (block) return block;
    fputs("gaugerig: out of memory\n", stderr);
    abort();
}

void *gr_allocate(size_t size) { return checked(calloc(1, size)); }

void *gr_resize(void *block, size_t size) { return checked(realloc(block, size)); }

void gr_list_add(gr_list *list, void *item) {
    /* The capacity is the next power of two. */
    if ((list->count & (list->count - 1)) == 0)
        list->items = gr_resize(list->items, (list->count ? 2 * list->count : 1) * sizeof *list->items);
    list->items[list->count++] = item;
}
