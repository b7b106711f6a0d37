/* Defaults that the firmware's own definitions replace. */
#include <stdio.h>
#include <stdlib.h>

#include "include/main.h"

__weak void HAL_MspInit(void) {}
__weak void HAL_UART_MspInit(UART_HandleTypeDef *uart) { (void)uart; }

__weak void HAL_GPIO_EXTI_Callback(uint16_t pin) { (void)pin; }
__weak void HAL_GPIO_EXTI_Rising_Callback(uint16_t pin) { (void)pin; }
__weak void HAL_GPIO_EXTI_Falling_Callback(uint16_t pin) { (void)pin; }

__weak void HAL_I2C_MspInit(I2C_HandleTypeDef *i2c) { (void)i2c; }
__weak void HAL_I2C_MspDeInit(I2C_HandleTypeDef *i2c) { (void)i2c; }
__weak void HAL_I2C_MasterTxCpltCallback(I2C_HandleTypeDef *i2c) { (void)i2c; }
__weak void HAL_I2C_MasterRxCpltCallback(I2C_HandleTypeDef *i2c) { (void)i2c; }
__weak void HAL_I2C_MemTxCpltCallback(I2C_HandleTypeDef *i2c) { (void)i2c; }
__weak void HAL_I2C_MemRxCpltCallback(I2C_HandleTypeDef *i2c) { (void)i2c; }
__weak void HAL_I2C_AbortCpltCallback(I2C_HandleTypeDef *i2c) { (void)i2c; }
__weak void HAL_I2C_ErrorCallback(I2C_HandleTypeDef *i2c) { (void)i2c; }

__weak void Error_Handler(void) {
    fputs("Error_Handler was called\n", stderr);
    abort();
}
