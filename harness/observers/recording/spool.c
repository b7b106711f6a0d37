#include "observers/recording/spool.h"

#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define WINDOW_BYTES ((size_t)1 << 17)

static struct {
    int fd;
    char *window; /* NULL when closed */
    size_t window_offset, window_bytes, used_bytes;
} spool;

bool gr_spool_is_open(void) { return spool.window != NULL; }

void gr_spool_close(void) {
    if (spool.window) munmap(spool.window, spool.window_bytes);
    spool.window = NULL;
}

/* The space is claimed first, because a full disk under a mapping would be a SIGBUS. */
static int move_window(size_t position, size_t needed_bytes) {
    const size_t offset = position - position % (size_t)sysconf(_SC_PAGESIZE);
    const size_t size_bytes = WINDOW_BYTES + needed_bytes;
    const int error = posix_fallocate(spool.fd, (off_t)offset, (off_t)size_bytes);
    if (error) return error;
    char *window = mmap(NULL, size_bytes, PROT_READ | PROT_WRITE, MAP_SHARED, spool.fd, (off_t)offset);
    if (window == MAP_FAILED) return errno;

    gr_spool_close();
    spool.window = window;
    spool.window_offset = offset;
    spool.window_bytes = size_bytes;
    spool.used_bytes = position - offset;
    return 0;
}

int gr_spool_open(int fd) {
    gr_spool_close();
    spool.fd = fd;
    return move_window(0, 0);
}

static void put(unsigned rig, gr_ns time_ns, gr_entry_kind kind, const void *payload, size_t size_bytes) {
    gr_entry *entry = (gr_entry *)(spool.window + spool.used_bytes);
    *entry = (gr_entry){time_ns, (uint32_t)size_bytes, rig & 0xFFFFFF, GR_ENTRY_NONE};
    if (size_bytes) memcpy(entry + 1, payload, size_bytes);

    /* The kind goes last, so that half an entry counts as none. */
    atomic_signal_fence(memory_order_seq_cst);
    entry->kind = (uint8_t)kind;
    spool.used_bytes += gr_entry_stride(size_bytes);
}

void gr_spool_add(unsigned rig, gr_ns time_ns, gr_entry_kind kind, const void *payload, size_t size_bytes) {
    if (!spool.window) return;
    int error = 0;

    /* There is always room left to say that there is no more. */
    const size_t needed_bytes = gr_entry_stride(size_bytes) + gr_entry_stride(sizeof error);
    if (spool.used_bytes + needed_bytes > spool.window_bytes)
        error = move_window(spool.window_offset + spool.used_bytes, needed_bytes);
    if (error) {
        put(rig, time_ns, GR_ENTRY_FAILURE, &error, sizeof error);
        gr_spool_close();
    } else {
        put(rig, time_ns, kind, payload, size_bytes);
    }
}
