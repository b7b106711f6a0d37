/* Starts devices in order, and then the application. */
#include "shim.h"

#include <zephyr/sys/reboot.h>

/* The application's main(), renamed by toolchain.h. A bare driver has none. */
__weak int gr_zephyr_main(void);
int gr_zephyr_boot(void) __asm__("main");

static struct gr_zephyr_init *entries;

static bool runs_before(const struct gr_zephyr_init *a, const struct gr_zephyr_init *b) {
    return a->level != b->level ? a->level < b->level : a->priority < b->priority;
}

void gr_zephyr_add_init(struct gr_zephyr_init *entry) {
    struct gr_zephyr_init **link = &entries;
    while (*link && !runs_before(entry, *link)) link = &(*link)->next;
    entry->next = *link;
    *link = entry;
}

bool device_is_ready(const struct device *dev) { return dev && dev->state->initialized && dev->state->init_res == 0; }

const struct device *device_get_binding(const char *name) {
    for (const struct gr_zephyr_init *entry = entries; entry && name; entry = entry->next)
        if (device_is_ready(entry->device) && strcmp(entry->device->name, name) == 0) return entry->device;
    return NULL;
}

static void start(const struct device *dev) {
    if (dev->init) dev->state->init_res = abs(dev->init(dev));
    dev->state->initialized = true;
}

int gr_zephyr_boot(void) {
    for (const struct gr_zephyr_init *entry = entries; entry; entry = entry->next) {
        if (entry->device) start(entry->device);
        else entry->function();
    }
    if (gr_zephyr_main) gr_zephyr_main();

    /* Zephyr lives on after main() returns. */
    for (;;) k_sleep(K_FOREVER);
}

void sys_reboot(int type) {
    ARG_UNUSED(type);
    gr_system_reset();
    abort();
}
