#include "firmware/host/shared_object.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "firmware/cpu.h"
#include "firmware/host/heap.h"
#include "firmware/host/libc_closes.h"
#include "firmware/host/print_stream.h"
#include "firmware/host/tripwire.h"
#include "firmware/host/watchdog.h"

typedef struct {
    gr_machine machine;
    gr_image image;
    gr_symbol entry;
    gr_firmware *firmware; /* from its first boot on */
    gr_descriptors descriptors;
} shared_object;

static void on_mapped(gr_image *image) {
    gr_firmware *firmware = gr_running_firmware;
    firmware->code = (gr_code_range){image->code_start, image->code_end};
    image->habits = gr_imports_redirect(&image->object);
    if (image->habits.closes_descriptors) gr_descriptors_begin_turn(&((shared_object *)firmware->machine)->descriptors);
}

static bool load(gr_machine *machine, gr_firmware *firmware) {
    shared_object *object = (shared_object *)machine;
    object->firmware = firmware;
    if (!firmware->stream && !gr_print_stream_open(firmware)) {
        gr_text_add(&firmware->failure, "%s", strerror(errno));
        return false;
    }
    machine->is_library = true;
    gr_firmware_enter_own_code(firmware);
    const bool loaded = gr_image_load_with(&object->image, firmware->path, on_mapped, &firmware->failure);
    gr_firmware_leave_own_code(firmware);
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
    if (firmware->heap) gr_heap_patrol(firmware, SIZE_MAX);
    firmware->has_quit = true;
    firmware->exit_status = status;
    gr_text_add(&firmware->failure, "exited: main() returned %d, but firmware is expected to keep running", status);
}

static void begin_turn(gr_machine *machine, gr_firmware *firmware) {
    const shared_object *object = (shared_object *)machine;
    if (object->image.habits.closes_descriptors) gr_descriptors_begin_turn(&object->descriptors);
    gr_watchdog_begin_turn(firmware, &object->image);
}

static void end_turn(gr_machine *machine, gr_firmware *firmware) {
    shared_object *object = (shared_object *)machine;
    gr_watchdog_end_turn();
    if (object->image.habits.closes_descriptors) gr_descriptors_end_turn(&object->descriptors);
    if (firmware->state == GR_FIRMWARE_FAILED && !firmware->failure.length) gr_heap_explain_crash(firmware);
}

static void unload(gr_machine *machine) {
    shared_object *object = (shared_object *)machine;
    gr_print_stream_unbuffer(object->firmware);
    const bool is_gone = gr_image_unload(&object->image);
    gr_heap_release(object->firmware, !is_gone);
    object->descriptors = (gr_descriptors){0};
}

static void free_object(gr_machine *machine) {
    gr_firmware *firmware = ((shared_object *)machine)->firmware;
    /* Before the unloading, since the firmware may have given the stream a buffer of its own. */
    if (firmware) gr_print_stream_release(firmware);
    /* Unloading runs destructors and writes gcov's counts; after a crash that could crash again. */
    if (firmware && !firmware->crash.signal_number) unload(machine);
    gr_watchdog_release();
    free(machine);
}

gr_machine *gr_shared_object_new(const char *path, gr_text *error) {
    if (!gr_image_check(path, error)) return NULL;
    shared_object *object = gr_allocate(sizeof *object);
    object->machine = (gr_machine){.load = load,
                                   .run = run,
                                   .begin_turn = begin_turn,
                                   .end_turn = end_turn,
                                   .catch_fault = gr_tripwire_catch,
                                   .unload = unload,
                                   .free = free_object};
    object->image.copy_fd = -1;
    gr_watchdog_acquire();
    return &object->machine;
}

const gr_image *gr_shared_object_image(const gr_firmware *firmware) {
    if (firmware->machine->load != load) return NULL;
    const gr_image *image = &((const shared_object *)firmware->machine)->image;
    return image->handle ? image : NULL;
}
