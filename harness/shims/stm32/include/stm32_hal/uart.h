/* A UART that prints to the firmware's output. */
#ifndef GAUGERIG_STM32_UART_H
#define GAUGERIG_STM32_UART_H

#include "core.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct gr_stm32_usart USART_TypeDef;
#define USART1 ((USART_TypeDef *)1)
#define USART2 ((USART_TypeDef *)2)
#define USART3 ((USART_TypeDef *)3)
#define LPUART1 ((USART_TypeDef *)4)

#define UART_WORDLENGTH_8B 0U
#define UART_STOPBITS_1 0U
#define UART_PARITY_NONE 0U
#define UART_MODE_TX 0x08U
#define UART_MODE_TX_RX 0x0CU
#define UART_HWCONTROL_NONE 0U
#define UART_OVERSAMPLING_16 0U

typedef enum { HAL_UART_STATE_RESET, HAL_UART_STATE_READY = 0x20, HAL_UART_STATE_BUSY_TX } HAL_UART_StateTypeDef;

typedef struct {
    uint32_t BaudRate, WordLength, StopBits, Parity, Mode, HwFlowCtl, OverSampling;
} UART_InitTypeDef;

typedef struct __UART_HandleTypeDef {
    USART_TypeDef *Instance;
    UART_InitTypeDef Init;
    volatile HAL_UART_StateTypeDef gState;
} UART_HandleTypeDef;

HAL_StatusTypeDef HAL_UART_Init(UART_HandleTypeDef *uart);
void HAL_UART_MspInit(UART_HandleTypeDef *uart);
HAL_StatusTypeDef HAL_UART_Transmit(UART_HandleTypeDef *uart, const uint8_t *data, uint16_t size, uint32_t timeout_ms);

#ifdef __cplusplus
}
#endif

#endif
