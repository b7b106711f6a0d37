#include "firmware/host/tripwire.h"

/* Each slot is pointed at an address of its own, too low to be mapped, and no round number that firmware jumps to. */
#define FIRST_TRAP 0xC124
#define TRAP_SIZE 4
#define MOST_SLOTS 2048

static const gr_elf_object *wired;

/* Kept once the wire is cleared, since the firmware may have just read a slot. */
static void *targets[MOST_SLOTS];
static size_t target_count;

bool gr_tripwire_set(const gr_elf_object *object) {
    if (object->call_count > MOST_SLOTS) return false;
    wired = object;
    for (target_count = 0; target_count < object->call_count; target_count++) {
        const gr_import import = gr_elf_object_import(object, target_count);
        void *trap = (void *)(FIRST_TRAP + target_count * TRAP_SIZE); /* NOLINT(performance-no-int-to-ptr) */
        targets[target_count] = *import.slot;
        if (!import.name || gr_elf_object_store(object, import.slot, trap)) continue;
        gr_tripwire_clear();
        return false;
    }
    return true;
}

void gr_tripwire_clear(void) {
    for (size_t i = 0; wired && i < target_count; i++) {
        const gr_import import = gr_elf_object_import(wired, i);
        if (import.name) gr_elf_object_store(wired, import.slot, targets[i]);
    }
    wired = NULL;
}

bool gr_tripwire_is_set(void) { return wired; }

bool gr_tripwire_catch(ucontext_t *context) {
    const uintptr_t offset = gr_registers_pc(context) - FIRST_TRAP;
    if (offset % TRAP_SIZE || offset / TRAP_SIZE >= target_count) return false;
    gr_tripwire_clear();
    gr_registers_set_pc(context, (uintptr_t)targets[offset / TRAP_SIZE]);
    return true;
}
