/* `gaugerig cc` links firmware with --wrap, so that the C library's exits come here. */
#include <stdlib.h>

#include "firmware/guard.h"
#include "firmware/host/heap.h"

/* NOLINTBEGIN(bugprone-reserved-identifier) */
void __wrap_exit(int status);
void __wrap__exit(int status);
void __wrap__Exit(int status);

void __wrap_exit(int status) {
    gr_firmware *firmware = gr_running_firmware;
    if (!firmware) abort();
    if (firmware->heap) gr_heap_patrol(firmware, SIZE_MAX);
    firmware->has_quit = true;
    firmware->exit_status = status;
    gr_guard_fail(firmware, "exited: it called exit(%d)", status);
}

void __wrap__exit(int status) { __wrap_exit(status); }

void __wrap__Exit(int status) { __wrap_exit(status); }
/* NOLINTEND(bugprone-reserved-identifier) */
