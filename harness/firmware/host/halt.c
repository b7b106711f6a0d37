#include "firmware/host/halt.h"

#include "firmware/host/heap.h"
#include "firmware/host/tripwire.h"

/* A look can land on any instruction of a loop, so the same one may take a while to come up again. */
#define REMEMBERED_LOOKS 64

/* One is proof where gr_registers_mark works. Elsewhere, only processor time shows that the firmware ran at all. */
#define RETURNS_NEEDED 3

static struct {
    uint64_t entry_count;
    uint64_t seen_registers[REMEMBERED_LOOKS];
    size_t seen_count;
    uint64_t registers, memory; /* of the suspect state, while the tripwire is set */
    unsigned return_count, miss_count;
} search;

/* Each step is one-to-one, so a change in any one word always changes the digest. */
__attribute__((no_sanitize("address"))) static uint64_t digest(uint64_t sum, gr_span span) {
    typedef uint64_t __attribute__((may_alias, aligned(1))) any_word;
    const unsigned char *bytes = span.start;
    for (size_t i = 0; i < span.size;) {
        const bool is_whole = span.size - i >= sizeof sum;
        sum = (sum ^ (is_whole ? *(const any_word *)(bytes + i) : bytes[i])) * UINT64_C(0x9E3779B97F4A7C15);
        sum ^= sum >> 32;
        i += is_whole ? sizeof sum : 1;
    }
    return sum;
}

static bool digest_memory(const gr_firmware *firmware, const gr_image *image, const ucontext_t *context,
                          uint64_t *sum) {
    gr_span heap, stack;
    stack.size = gr_coroutine_stack_above(&firmware->coroutine, gr_registers_stack_floor(context), &stack.start);
    if (!stack.size || !gr_heap_contents(firmware, &heap)) return false;
    *sum = digest(digest(0, stack), heap);
    for (size_t i = 0; i < image->object.segment_count; i++)
        *sum = digest(*sum, gr_elf_object_writable(&image->object, i));
    return true;
}

static bool is_in_own_code(const gr_firmware *firmware, const ucontext_t *context) {
    return firmware->in_own_code && gr_firmware_has_code_at(firmware, gr_registers_pc(context));
}

bool gr_halt_is_evident(const gr_firmware *firmware, const gr_image *image, const ucontext_t *context) {
    return !image->habits.runs_concurrently && is_in_own_code(firmware, context) &&
           gr_registers_at_jump_to_itself(context);
}

bool gr_halt_is_suspected(void) { return gr_tripwire_is_set(); }

void gr_halt_forget(void) {
    gr_tripwire_clear();
    search.seen_count = 0;
}

static bool were_seen(uint64_t registers) {
    for (size_t i = 0; i < search.seen_count && i < REMEMBERED_LOOKS; i++) {
        if (search.seen_registers[i] == registers) return true;
    }
    search.seen_registers[search.seen_count++ % REMEMBERED_LOOKS] = registers;
    return false;
}

static void suspect(const gr_firmware *firmware, const gr_image *image, const ucontext_t *context, uint64_t registers) {
    search.registers = registers;
    search.return_count = search.miss_count = 0;
    if (!gr_tripwire_set(&image->object) || !digest_memory(firmware, image, context, &search.memory)) gr_halt_forget();
}

static bool confirm(const gr_firmware *firmware, const gr_image *image, const ucontext_t *context, uint64_t registers) {
    uint64_t memory = 0;
    if (registers != search.registers) {
        if (++search.miss_count == REMEMBERED_LOOKS) gr_halt_forget();
        return false;
    }
    if (digest_memory(firmware, image, context, &memory) && memory == search.memory)
        return ++search.return_count == RETURNS_NEEDED;
    gr_halt_forget();
    return false;
}

bool gr_halt_is_proven(const gr_firmware *firmware, const gr_image *image, ucontext_t *context, bool has_run) {
    if (image->habits.runs_concurrently || image->habits.has_unseen_memory) return false;
    if (!is_in_own_code(firmware, context) || search.entry_count != firmware->entry_count) {
        search.entry_count = firmware->entry_count;
        gr_halt_forget();
        return false;
    }

    bool is_proven = false;
    if (has_run && !gr_registers_is_marked(context)) {
        const uint64_t registers = digest(digest(0, gr_registers_general(context)), gr_registers_vector(context));
        if (gr_halt_is_suspected()) is_proven = confirm(firmware, image, context, registers);
        else if (were_seen(registers)) suspect(firmware, image, context, registers);
    }
    gr_registers_mark(context);
    return is_proven;
}
