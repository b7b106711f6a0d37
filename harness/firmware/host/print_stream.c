/*
 * std::cout keeps for good the stdout that it first saw. So a stream is never closed but handed on, and prints for
 * whichever firmware is running.
 */
#include "firmware/host/print_stream.h"

#include "firmware/guard.h"

#define INSTANT_LIMIT_MIB 8
#define LINE_LIMIT_MIB 1

typedef struct print_stream {
    FILE *file; /* NULL if the firmware has closed it */
    gr_firmware *owner;
    struct print_stream *next;
} print_stream;

static print_stream *streams;

void gr_print_limit(gr_firmware *firmware, size_t count) {
    if (firmware->last_print_ns != firmware->rig->clock.now_ns) firmware->instant_print_size = 0;
    firmware->last_print_ns = firmware->rig->clock.now_ns;
    firmware->instant_print_size += count;

    const bool is_flood = firmware->instant_print_size > (size_t)INSTANT_LIMIT_MIB << 20;
    const bool is_endless_line = firmware->output.unreported_size > (size_t)LINE_LIMIT_MIB << 20;
    if (!(is_flood || is_endless_line) || !gr_coroutine_is_current(&firmware->coroutine)) return;
    /* So that it starts afresh if it is reset. */
    firmware->instant_print_size = firmware->output.unreported_size = 0;
    if (is_flood)
        gr_guard_fail(firmware, "printed without end: %d MiB while no virtual time passed", INSTANT_LIMIT_MIB);
    gr_guard_fail(firmware, "printed without end: %d MiB with no end of line", LINE_LIMIT_MIB);
}

static ssize_t on_print(void *context, const char *bytes, size_t count) {
    gr_firmware *firmware = gr_running_firmware ? gr_running_firmware : ((print_stream *)context)->owner;
    if (!firmware) return (ssize_t)count;
    const bool was_in_own_code = firmware->in_own_code;
    firmware->in_own_code = false;
    gr_output_append(&firmware->output, bytes, count);
    gr_print_limit(firmware, count);
    firmware->in_own_code = was_in_own_code;
    return (ssize_t)count;
}

static int on_close(void *context) {
    ((print_stream *)context)->file = NULL;
    return 0;
}

bool gr_print_stream_open(gr_firmware *firmware) {
    print_stream **link = &streams;
    while (*link && (*link)->owner) link = &(*link)->next;
    if (!*link) *link = gr_allocate(sizeof **link);

    print_stream *stream = *link;
    if (!stream->file)
        stream->file = fopencookie(stream, "w", (cookie_io_functions_t){.write = on_print, .close = on_close});
    if (!stream->file || setvbuf(stream->file, NULL, _IONBF, 0) != 0) return false;
    stream->owner = firmware;
    firmware->stream = stream->file;
    return true;
}

void gr_print_stream_unbuffer(const gr_firmware *firmware) {
    for (print_stream *stream = streams; stream; stream = stream->next) {
        if (stream->owner == firmware && stream->file) setvbuf(stream->file, NULL, _IONBF, 0);
    }
}

void gr_print_stream_release(const gr_firmware *firmware) {
    gr_print_stream_unbuffer(firmware);
    for (print_stream *stream = streams; stream; stream = stream->next) {
        if (stream->owner == firmware) stream->owner = NULL;
    }
}
