/* A firmware file, loaded with statics of its own. */
#ifndef GR_FIRMWARE_HOST_IMAGE_H
#define GR_FIRMWARE_HOST_IMAGE_H

#include <stdbool.h>
#include <stdint.h>

#include "base/text.h"
#include "firmware/host/imports.h"

typedef struct gr_image {
    void *handle; /* NULL until the constructors have run */
    int copy_fd;  /* open while a private copy is loaded, else -1 */
    uintptr_t code_start, code_end;
    gr_elf_object object;
    gr_habits habits;
} gr_image;

typedef struct gr_symbol {
    void *address;
    size_t size;
    bool is_function;
} gr_symbol;

/* Finds what would stop the file from loading, where dlopen would be unclear or fatal. */
bool gr_image_check(const char *path, gr_text *error);

/* path is absolute. Runs the constructors; the second calls on_mapped before them. */
bool gr_image_load(gr_image *image, const char *path, gr_text *error);
bool gr_image_load_with(gr_image *image, const char *path, void (*on_mapped)(gr_image *image), gr_text *error);

/* False if the loader keeps it in memory, where its destructors may yet run. */
bool gr_image_unload(gr_image *image);

/* Only what the firmware itself defines and exports. */
bool gr_image_find(const gr_image *image, const char *name, gr_symbol *symbol);

#endif
