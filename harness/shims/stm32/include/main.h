/* Stands in for the main.h that CubeMX generates. A project's own comes first on the include path. */
#ifndef GAUGERIG_STM32_MAIN_H
#define GAUGERIG_STM32_MAIN_H

#include "stm32_hal/all.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Fails the test, unless the firmware defines its own. */
void Error_Handler(void);

#ifdef __cplusplus
}
#endif

#endif
