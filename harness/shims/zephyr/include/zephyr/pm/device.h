/* Device power management, as it is with CONFIG_PM_DEVICE off. */
#ifndef GAUGERIG_ZEPHYR_PM_DEVICE_H
#define GAUGERIG_ZEPHYR_PM_DEVICE_H

#include <zephyr/device.h>

enum pm_device_action {
    PM_DEVICE_ACTION_SUSPEND,
    PM_DEVICE_ACTION_RESUME,
    PM_DEVICE_ACTION_TURN_OFF,
    PM_DEVICE_ACTION_TURN_ON
};

#define PM_DEVICE_DT_DEFINE(...)
#define PM_DEVICE_DT_INST_DEFINE(...)
#define PM_DEVICE_DT_GET(node) NULL
#define PM_DEVICE_DT_INST_GET(instance) NULL

#endif
