#include "firmware/host/heap.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "firmware/guard.h"
#include "firmware/host/leak.h"

/* Address space, of which only the part in use is accessible. A wild write beyond that part faults. */
#define ARENA_SIZE ((size_t)1 << (sizeof(size_t) > 4 ? 32 : 28))
#define GROWTH_SIZE ((size_t)1 << 20)
#define FRONT_ZONE_SIZE 16
#define BACK_ZONE_SIZE 32
#define ZONE_BYTE 0xFB
#define SMALLEST_ORDER 6
#define ORDER_COUNT 32

/* It takes up 2^order bytes: the front zone, the firmware's bytes, the back zone, and slack. */
typedef struct {
    char *bytes;
    const void *caller;
    uint32_t size;
    uint32_t next_free; /* an index plus one */
    uint8_t order;
    bool is_live;
} block;

struct gr_heap {
    char *arena; /* NULL if there was no room for one */
    size_t used_size, accessible_size;
    block *blocks; /* by address */
    size_t block_count, block_capacity, next_patrolled, newest;
    uint32_t first_free[ORDER_COUNT];
    gr_leak_meter leak;
    bool is_taken, has_declined;
    struct gr_heap *next;
};

static gr_heap *heaps;

static char *start_of(const gr_heap *heap) { return heap->arena + GROWTH_SIZE; }

static gr_heap *take_heap(void) {
    gr_heap *heap = heaps;
    while (heap && heap->is_taken) heap = heap->next;
    if (!heap) {
        heap = gr_allocate(sizeof *heap);
        void *arena = mmap(NULL, ARENA_SIZE, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
        heap->arena = arena == MAP_FAILED ? NULL : arena;
        heap->next = heaps;
        heaps = heap;
    }
    heap->is_taken = true;
    return heap;
}

void gr_heap_release(gr_firmware *firmware, bool is_still_in_use) {
    gr_heap *heap = firmware->heap;
    firmware->heap = NULL;
    if (!heap || is_still_in_use) return;
    if (heap->arena) madvise(start_of(heap), heap->accessible_size, MADV_DONTNEED);
    free(heap->blocks);
    *heap = (gr_heap){.arena = heap->arena, .accessible_size = heap->accessible_size, .next = heap->next};
}

static bool make_accessible(gr_heap *heap, size_t size) {
    if (size <= heap->accessible_size) return true;
    size = (size + GROWTH_SIZE - 1) / GROWTH_SIZE * GROWTH_SIZE;
    if (size > ARENA_SIZE - 2 * GROWTH_SIZE || mprotect(start_of(heap), size, PROT_READ | PROT_WRITE) != 0)
        return false;
    heap->accessible_size = size;
    return true;
}

static block *add_block(gr_heap *heap, uint8_t order) {
    const size_t end = heap->used_size + ((size_t)1 << order);
    if (!make_accessible(heap, end)) return NULL;
    if (heap->block_count == heap->block_capacity) {
        heap->block_capacity = heap->block_capacity ? 2 * heap->block_capacity : 64;
        heap->blocks = gr_resize(heap->blocks, heap->block_capacity * sizeof *heap->blocks);
    }
    block *added = &heap->blocks[heap->block_count++];
    *added = (block){.bytes = start_of(heap) + heap->used_size + FRONT_ZONE_SIZE, .order = order};
    heap->used_size = end;
    return added;
}

static block *take_block(gr_heap *heap, size_t size, bool is_zeroed) {
    if (!heap->arena || size > ARENA_SIZE / 4) return NULL;
    uint8_t order = SMALLEST_ORDER;
    while (((size_t)1 << order) < FRONT_ZONE_SIZE + size + BACK_ZONE_SIZE) order++;
    if (!heap->first_free[order]) return add_block(heap, order);

    block *reused = &heap->blocks[heap->first_free[order] - 1];
    heap->first_free[order] = reused->next_free;
    if (is_zeroed) memset(reused->bytes, 0, size);
    return reused;
}

static size_t cost_of(size_t size) { return sizeof(block) + FRONT_ZONE_SIZE + size + BACK_ZONE_SIZE; }

void *gr_heap_allocate(gr_firmware *firmware, size_t size, bool is_zeroed, const void *caller) {
    if (!firmware->heap) firmware->heap = take_heap();
    gr_heap *heap = firmware->heap;
    gr_leak_meter_judge(&heap->leak, firmware);
    block *taken = take_block(heap, size, is_zeroed);
    if (!taken) {
        heap->has_declined = true;
        return NULL;
    }
    *taken = (block){taken->bytes, caller, (uint32_t)size, .order = taken->order, .is_live = true};
    memset(taken->bytes - FRONT_ZONE_SIZE, ZONE_BYTE, FRONT_ZONE_SIZE);
    memset(taken->bytes + size, ZONE_BYTE, BACK_ZONE_SIZE);
    heap->newest = (size_t)(taken - heap->blocks);
    gr_leak_meter_add(&heap->leak, firmware, cost_of(size));
    return taken->bytes;
}

static bool is_intact(const char *zone, size_t size) {
    uint64_t difference = 0;
    for (size_t i = 0; i < size; i += sizeof difference) {
        uint64_t word = 0;
        memcpy(&word, zone + i, sizeof word);
        difference |= word ^ (UINT64_MAX / 0xFF * ZONE_BYTE);
    }
    return difference == 0;
}

static bool is_overrun(const block *suspect) { return !is_intact(suspect->bytes + suspect->size, BACK_ZONE_SIZE); }

static bool is_damaged(const block *suspect) {
    return suspect->is_live && (is_overrun(suspect) || !is_intact(suspect->bytes - FRONT_ZONE_SIZE, FRONT_ZONE_SIZE));
}

/* An overrun damages the blocks that follow too, so the lowest is the one to blame. */
static const block *first_damaged(const gr_heap *heap) {
    for (size_t i = 0; i < heap->block_count; i++) {
        if (is_damaged(&heap->blocks[i])) return &heap->blocks[i];
    }
    return NULL;
}

static void describe_damage(gr_firmware *firmware, const block *damaged) {
    gr_text_add(&firmware->failure, "overflowed the heap: it wrote %s of a block of %u byte%s",
                is_overrun(damaged) ? "past the end" : "before the start", damaged->size,
                damaged->size == 1 ? "" : "s");
}

__attribute__((noreturn)) static void stop_for_damage(gr_firmware *firmware) {
    const block *damaged = first_damaged(firmware->heap);
    describe_damage(firmware, damaged);
    gr_text_add(&firmware->failure, ", allocated at the place shown");
    /* As a crash, so that no destructor runs on the damaged data. */
    firmware->crash = (gr_crash){
        .signal_number = SIGABRT, .frames = {(uintptr_t)damaged->caller - 1 - firmware->code.start}, .frame_count = 1};
    gr_firmware_halt(firmware, GR_FIRMWARE_FAILED);
}

void gr_heap_patrol(gr_firmware *firmware, size_t block_count) {
    gr_heap *heap = firmware->heap;
    if (heap->block_count && is_damaged(&heap->blocks[heap->newest])) stop_for_damage(firmware);
    for (size_t i = 0; i < block_count && i < heap->block_count; i++) {
        if (++heap->next_patrolled >= heap->block_count) heap->next_patrolled = 0;
        if (is_damaged(&heap->blocks[heap->next_patrolled])) stop_for_damage(firmware);
    }
}

void gr_heap_explain_crash(gr_firmware *firmware) {
    const block *damaged = firmware->heap ? first_damaged(firmware->heap) : NULL;
    if (!damaged) return;
    describe_damage(firmware, damaged);
    gr_text_add(&firmware->failure, ", and then crashed");
}

static gr_heap *heap_at(const void *pointer) {
    gr_heap *heap = heaps;
    while (heap && !(heap->arena && (uintptr_t)pointer - (uintptr_t)heap->arena < ARENA_SIZE)) heap = heap->next;
    return heap;
}

static int compare_with_block(const void *pointer, const void *element) {
    const char *bytes = ((const block *)element)->bytes;
    return ((const char *)pointer > bytes) - ((const char *)pointer < bytes);
}

/* A destructor may run while no firmware does. Then there is none to stop, and a bad pointer yields NULL. */
static block *checked_block_at(const gr_heap *heap, const void *pointer) {
    block *found =
        heap->blocks ? bsearch(pointer, heap->blocks, heap->block_count, sizeof *found, compare_with_block) : NULL;
    gr_firmware *firmware = gr_running_firmware;
    if (!firmware || firmware->heap != heap) return found && found->is_live ? found : NULL;
    if (!found) gr_guard_fail(firmware, "freed a pointer that is not the start of a heap block");
    if (!found->is_live) gr_guard_fail(firmware, "freed a heap block twice");
    if (is_damaged(found)) stop_for_damage(firmware);
    return found;
}

void gr_heap_free(void *pointer) {
    gr_heap *heap = heap_at(pointer);
    if (!heap) {
        free(pointer);
        return;
    }
    block *freed = checked_block_at(heap, pointer);
    if (!freed) return;
    freed->is_live = false;
    freed->next_free = heap->first_free[freed->order];
    heap->first_free[freed->order] = (uint32_t)(freed - heap->blocks) + 1;
    heap->leak.held_size -= cost_of(freed->size);
}

bool gr_heap_size_of(const void *pointer, size_t *size) {
    const gr_heap *heap = heap_at(pointer);
    const block *found = heap ? checked_block_at(heap, pointer) : NULL;
    *size = found ? found->size : 0;
    return heap;
}

bool gr_heap_resize_in_place(void *pointer, size_t size) {
    gr_firmware *firmware = gr_running_firmware;
    gr_heap *heap = heap_at(pointer);
    if (!firmware || !heap || firmware->heap != heap) return false;
    block *resized = checked_block_at(heap, pointer);
    if (size > ((size_t)1 << resized->order) - FRONT_ZONE_SIZE - BACK_ZONE_SIZE) return false;
    gr_leak_meter_judge(&heap->leak, firmware);
    heap->leak.held_size -= resized->size;
    gr_leak_meter_add(&heap->leak, firmware, size);
    resized->size = (uint32_t)size;
    memset(resized->bytes + size, ZONE_BYTE, BACK_ZONE_SIZE);
    return true;
}

bool gr_heap_contents(const gr_firmware *firmware, gr_span *contents) {
    const gr_heap *heap = firmware->heap;
    *contents = heap && heap->arena ? (gr_span){start_of(heap), heap->used_size} : (gr_span){0};
    return !heap || !heap->has_declined;
}
