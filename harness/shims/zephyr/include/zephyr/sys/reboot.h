/* Rebooting. */
#ifndef GAUGERIG_ZEPHYR_SYS_REBOOT_H
#define GAUGERIG_ZEPHYR_SYS_REBOOT_H

#include <zephyr/toolchain.h>

#ifdef __cplusplus
extern "C" {
#endif

#define SYS_REBOOT_WARM 0
#define SYS_REBOOT_COLD 1

FUNC_NORETURN void sys_reboot(int type);

#ifdef __cplusplus
}
#endif

#endif
