/* Assertions. They are always on, whatever CONFIG_ASSERT says. */
#ifndef GAUGERIG_ZEPHYR_SYS_ASSERT_H
#define GAUGERIG_ZEPHYR_SYS_ASSERT_H

#include <stdlib.h>
#include <zephyr/sys/printk.h>

/* NOLINTBEGIN(bugprone-reserved-identifier): Zephyr's names */
#define __ASSERT(condition, ...)                                                                                       \
    do {                                                                                                               \
        if (!(condition)) {                                                                                            \
            printk("ASSERTION FAIL [%s] @ %s:%d\n", #condition, __FILE__, __LINE__);                                   \
            printk("\t" __VA_ARGS__);                                                                                  \
            printk("\n");                                                                                              \
            abort();                                                                                                   \
        }                                                                                                              \
    } while (0)
#define __ASSERT_NO_MSG(condition) __ASSERT(condition, "")
/* NOLINTEND(bugprone-reserved-identifier) */

#endif
