/* Console output, which the rig captures. */
#ifndef GAUGERIG_ZEPHYR_SYS_PRINTK_H
#define GAUGERIG_ZEPHYR_SYS_PRINTK_H

#include <stdarg.h>
#include <stdio.h>
#include <zephyr/toolchain.h>

#define printk(...) ((void)printf(__VA_ARGS__))
#define vprintk(format, arguments) ((void)vprintf(format, arguments))
#define snprintk snprintf
#define vsnprintk vsnprintf

#endif
