/* Functions that run before main(). */
#ifndef GAUGERIG_ZEPHYR_INIT_H
#define GAUGERIG_ZEPHYR_INIT_H

#include <zephyr/sys/util.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { GR_ZEPHYR_EARLY, GR_ZEPHYR_PRE_KERNEL_1, GR_ZEPHYR_PRE_KERNEL_2, GR_ZEPHYR_POST_KERNEL, GR_ZEPHYR_APPLICATION };

struct device;

/* It has either a function or a device. */
struct gr_zephyr_init {
    int level;
    int priority;
    int (*function)(void);
    const struct device *device;
    struct gr_zephyr_init *next;
};

void gr_zephyr_add_init(struct gr_zephyr_init *entry);

/* A constructor runs outside virtual time, so it only joins the list. */
#define GR_ZEPHYR_INIT(name, level, priority, function, device)                                                        \
    __attribute__((constructor)) static void UTIL_CAT(gr_zephyr_add_, name)(void) {                                    \
        static struct gr_zephyr_init entry = {GR_ZEPHYR_##level, priority, function, device, NULL};                    \
        gr_zephyr_add_init(&entry);                                                                                    \
    }
#define SYS_INIT(function, level, priority) GR_ZEPHYR_INIT(function, level, priority, function, NULL)

#ifdef __cplusplus
}
#endif

#endif
