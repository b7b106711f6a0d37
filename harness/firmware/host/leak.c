#include "firmware/host/leak.h"

#include "firmware/guard.h"

#define MIB ((size_t)1 << 20)
#define START_UP_NS GR_S
#define GROWTH_LIMIT (64 * MIB)
#define HELD_LIMIT (1024 * MIB)

/* No more of one instant's growth counts, so a few large allocations are never a leak. */
#define INSTANT_GROWTH_CAP (2 * MIB)

void gr_leak_meter_add(gr_leak_meter *meter, const gr_firmware *firmware, size_t size) {
    meter->held_size += size;
    if (meter->held_size <= meter->peak_size) return;
    const size_t rise = meter->held_size - meter->peak_size;
    meter->peak_size = meter->held_size;

    const gr_ns now_ns = firmware->rig->clock.now_ns;
    if (now_ns - firmware->cpu.boot_ns < START_UP_NS) return;
    if (meter->instant_ns != now_ns) meter->instant_growth_size = 0;
    meter->instant_ns = now_ns;
    const size_t room = INSTANT_GROWTH_CAP - meter->instant_growth_size, counted = rise < room ? rise : room;
    meter->instant_growth_size += counted;
    meter->growth_size += counted;
}

void gr_leak_meter_judge(const gr_leak_meter *meter, gr_firmware *firmware) {
    if (meter->growth_size > GROWTH_LIMIT || meter->held_size > HELD_LIMIT)
        gr_guard_fail(firmware, "leaks memory: its heap has grown to %zu MiB, and it asks for more",
                      meter->held_size / MIB);
}
