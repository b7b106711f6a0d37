#include <stdio.h>

#include "shim.h"

#define BITS_PER_CHARACTER UINT64_C(10)
#define SECOND_US UINT64_C(1000000)

HAL_StatusTypeDef HAL_UART_Init(UART_HandleTypeDef *uart) {
    if (!uart || uart->Init.BaudRate == 0) return HAL_ERROR;
    if (uart->gState == HAL_UART_STATE_RESET) HAL_UART_MspInit(uart);
    uart->gState = HAL_UART_STATE_READY;
    return HAL_OK;
}

HAL_StatusTypeDef HAL_UART_Transmit(UART_HandleTypeDef *uart, const uint8_t *data, uint16_t size, uint32_t timeout_ms) {
    if (uart->gState != HAL_UART_STATE_READY) return HAL_BUSY;
    if (!data || size == 0) return HAL_ERROR;

    uart->gState = HAL_UART_STATE_BUSY_TX;
    const uint64_t character_us = BITS_PER_CHARACTER * SECOND_US / uart->Init.BaudRate + 1;
    const uint64_t fitting_count = (timeout_ms + UINT64_C(1)) * GR_STM32_TICK_US / character_us;
    const size_t count = fitting_count < size ? (size_t)fitting_count : size;
    gr_delay_us(count * character_us);
    fwrite(data, 1, count, stdout);
    uart->gState = HAL_UART_STATE_READY;
    return count == size ? HAL_OK : HAL_TIMEOUT;
}
