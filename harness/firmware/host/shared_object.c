#include "firmware/host/shared_object.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "firmware/cpu.h"
#include "firmware/host/print_stream.h"

typedef struct {
    gr_machine machine;
    gr_image image;
    gr_symbol entry;
    const gr_firmware *firmware; /* from its first boot on */
} shared_object;

static bool load(gr_machine *machine, gr_firmware *firmware) {
    shared_object *object = (shared_object *)machine;
    object->firmware = firmware;
    if (!firmware->stream && !gr_print_stream_open(firmware)) {
        gr_text_add(&firmware->failure, "%s", strerror(errno));
        return false;
    }
    machine->is_library = true;
    gr_firmware_enter_own_code(firmware);
    const bool loaded = gr_image_load(&object->image, firmware->path, &firmware->failure);
    gr_firmware_leave_own_code(firmware);
    firmware->code = (gr_code_range){object->image.code_start, object->image.code_end};
    machine->is_library = !gr_image_find(&object->image, "main", &object->entry);
    return loaded;
}

static void run(gr_machine *machine, gr_firmware *firmware) {
    const shared_object *object = (shared_object *)machine;
    while (machine->is_library) gr_cpu_delay(firmware, GR_NEVER);

    char *arguments[] = {firmware->path, NULL};
    gr_firmware_enter_own_code(firmware);
    const int status = ((int (*)(int, char **))object->entry.address)(1, arguments);
    gr_firmware_leave_own_code(firmware);
    firmware->has_quit = true;
    firmware->exit_status = status;
    gr_text_add(&firmware->failure, "exited: main() returned %d, but firmware is expected to keep running", status);
}

static void unload(gr_machine *machine) { gr_image_unload(&((shared_object *)machine)->image); }

static void free_object(gr_machine *machine) {
    const gr_firmware *firmware = ((shared_object *)machine)->firmware;
    /* Before the unloading, since the firmware may have given the stream a buffer of its own. */
    if (firmware) gr_print_stream_release(firmware);
    /* Unloading runs destructors and writes gcov's counts; after a crash that could crash again. */
    if (firmware && !firmware->crash.signal_number) unload(machine);
    free(machine);
}

gr_machine *gr_shared_object_new(const char *path, gr_text *error) {
    if (!gr_image_check(path, error)) return NULL;
    shared_object *object = gr_allocate(sizeof *object);
    object->machine = (gr_machine){.load = load, .run = run, .unload = unload, .free = free_object};
    object->image.copy_fd = -1;
    return &object->machine;
}

const gr_image *gr_shared_object_image(const gr_firmware *firmware) {
    if (firmware->machine->load != load) return NULL;
    const gr_image *image = &((const shared_object *)firmware->machine)->image;
    return image->handle ? image : NULL;
}
