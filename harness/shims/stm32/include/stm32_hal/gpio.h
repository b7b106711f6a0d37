/* Pins and their interrupts. */
#ifndef GAUGERIG_STM32_GPIO_H
#define GAUGERIG_STM32_GPIO_H

#include "core.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The shim's own state. ST's registers are left out, so that code which needs them fails to compile. */
typedef struct {
    uint16_t gr_levels, gr_outputs, gr_open_drains, gr_pull_ups;
} GPIO_TypeDef;

extern GPIO_TypeDef gr_stm32_ports[11];
#define GPIOA (&gr_stm32_ports[0])
#define GPIOB (&gr_stm32_ports[1])
#define GPIOC (&gr_stm32_ports[2])
#define GPIOD (&gr_stm32_ports[3])
#define GPIOE (&gr_stm32_ports[4])
#define GPIOF (&gr_stm32_ports[5])
#define GPIOG (&gr_stm32_ports[6])
#define GPIOH (&gr_stm32_ports[7])
#define GPIOI (&gr_stm32_ports[8])
#define GPIOJ (&gr_stm32_ports[9])
#define GPIOK (&gr_stm32_ports[10])

#define GPIO_PIN_0 ((uint16_t)0x0001)
#define GPIO_PIN_1 ((uint16_t)0x0002)
#define GPIO_PIN_2 ((uint16_t)0x0004)
#define GPIO_PIN_3 ((uint16_t)0x0008)
#define GPIO_PIN_4 ((uint16_t)0x0010)
#define GPIO_PIN_5 ((uint16_t)0x0020)
#define GPIO_PIN_6 ((uint16_t)0x0040)
#define GPIO_PIN_7 ((uint16_t)0x0080)
#define GPIO_PIN_8 ((uint16_t)0x0100)
#define GPIO_PIN_9 ((uint16_t)0x0200)
#define GPIO_PIN_10 ((uint16_t)0x0400)
#define GPIO_PIN_11 ((uint16_t)0x0800)
#define GPIO_PIN_12 ((uint16_t)0x1000)
#define GPIO_PIN_13 ((uint16_t)0x2000)
#define GPIO_PIN_14 ((uint16_t)0x4000)
#define GPIO_PIN_15 ((uint16_t)0x8000)
#define GPIO_PIN_All ((uint16_t)0xFFFF)

#define GPIO_MODE_INPUT 0x00U
#define GPIO_MODE_OUTPUT_PP 0x01U
#define GPIO_MODE_OUTPUT_OD 0x11U
#define GPIO_MODE_AF_PP 0x02U
#define GPIO_MODE_AF_OD 0x12U
#define GPIO_MODE_ANALOG 0x03U
#define GPIO_MODE_IT_RISING 0x110000U
#define GPIO_MODE_IT_FALLING 0x210000U
#define GPIO_MODE_IT_RISING_FALLING 0x310000U

#define GPIO_NOPULL 0U
#define GPIO_PULLUP 1U
#define GPIO_PULLDOWN 2U

#define GPIO_SPEED_FREQ_LOW 0U
#define GPIO_SPEED_FREQ_MEDIUM 1U
#define GPIO_SPEED_FREQ_HIGH 2U
#define GPIO_SPEED_FREQ_VERY_HIGH 3U

#define GPIO_AF4_I2C1 4U
#define GPIO_AF4_I2C2 4U
#define GPIO_AF4_I2C3 4U
#define GPIO_AF7_USART1 7U
#define GPIO_AF7_USART2 7U
#define GPIO_AF7_USART3 7U

typedef enum { GPIO_PIN_RESET, GPIO_PIN_SET } GPIO_PinState;

typedef struct {
    uint32_t Pin, Mode, Pull, Speed, Alternate;
} GPIO_InitTypeDef;

void HAL_GPIO_Init(GPIO_TypeDef *port, const GPIO_InitTypeDef *init);
void HAL_GPIO_DeInit(GPIO_TypeDef *port, uint32_t pins);
GPIO_PinState HAL_GPIO_ReadPin(const GPIO_TypeDef *port, uint16_t pins);
void HAL_GPIO_WritePin(GPIO_TypeDef *port, uint16_t pins, GPIO_PinState state);
void HAL_GPIO_TogglePin(GPIO_TypeDef *port, uint16_t pins);

/* Families have either the first or the other two. An edge calls both sorts. */
void HAL_GPIO_EXTI_Callback(uint16_t pin);
void HAL_GPIO_EXTI_Rising_Callback(uint16_t pin);
void HAL_GPIO_EXTI_Falling_Callback(uint16_t pin);

#ifdef __cplusplus
}
#endif

#endif
