/* A firmware's own heap. Its blocks lie apart from ours between red zones, and their records are out of its reach. */
#ifndef GR_FIRMWARE_HOST_HEAP_H
#define GR_FIRMWARE_HOST_HEAP_H

#include "firmware/firmware.h"
#include "firmware/registers.h"

/* Before a wait that may never end. */
#define GR_HEAP_LAST_PATROL_BLOCKS 4096

/* For the running firmware; caller is the return address of its call. NULL if the heap cannot hold such a block. */
void *gr_heap_allocate(gr_firmware *firmware, size_t size, bool is_zeroed, const void *caller);

/* These two also take the C library's blocks. */
void gr_heap_free(void *pointer);
bool gr_heap_size_of(const void *pointer, size_t *size); /* false for one of those */

/* For a live block of the running firmware's. False if it must move. */
bool gr_heap_resize_in_place(void *pointer, size_t size);

/* On the firmware's stack: looks at the red zones of the next few blocks, and stops the firmware if one is damaged. */
void gr_heap_patrol(gr_firmware *firmware, size_t block_count);

/* After a crash: makes a damaged red zone the cause, if there is one. */
void gr_heap_explain_crash(gr_firmware *firmware);

/* All that it has handed out. False if the firmware has had blocks from the C library instead. */
bool gr_heap_contents(const gr_firmware *firmware, gr_span *contents);

/* Takes the heap from the firmware. If code that stays loaded may still use the blocks, they are left as they are. */
void gr_heap_release(gr_firmware *firmware, bool is_still_in_use);

#endif
