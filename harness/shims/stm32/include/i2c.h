/* Stands in for the i2c.h that CubeMX generates. The firmware defines the handles that it uses. */
#ifndef GAUGERIG_STM32_CUBE_I2C_H
#define GAUGERIG_STM32_CUBE_I2C_H

#include "main.h"

#ifdef __cplusplus
extern "C" {
#endif

extern I2C_HandleTypeDef hi2c1, hi2c2, hi2c3, hi2c4;

#ifdef __cplusplus
}
#endif

#endif
