/* Status codes, the tick and the processor. */
#ifndef GAUGERIG_STM32_CORE_H
#define GAUGERIG_STM32_CORE_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define __IO volatile
#define __STATIC_INLINE static inline
#ifndef __weak
#define __weak __attribute__((weak))
#endif
#ifndef __packed
#define __packed __attribute__((packed))
#endif
#ifndef UNUSED
#define UNUSED(value) ((void)(value))
#endif
#define assert_param(condition) ((void)0)

#define HAL_MAX_DELAY 0xFFFFFFFFU

typedef enum { HAL_OK, HAL_ERROR, HAL_BUSY, HAL_TIMEOUT } HAL_StatusTypeDef;
typedef enum { HAL_UNLOCKED, HAL_LOCKED } HAL_LockTypeDef;
typedef enum { RESET, SET } FlagStatus, ITStatus;
typedef enum { DISABLE, ENABLE } FunctionalState;
typedef enum { SUCCESS, ERROR } ErrorStatus;

/* The numbers differ from part to part, and mean nothing here. */
typedef enum {
    EXTI0_IRQn,
    EXTI1_IRQn,
    EXTI2_IRQn,
    EXTI3_IRQn,
    EXTI4_IRQn,
    EXTI9_5_IRQn,
    EXTI15_10_IRQn,
    EXTI0_1_IRQn,
    EXTI2_3_IRQn,
    EXTI4_15_IRQn,
    I2C1_IRQn,
    I2C1_EV_IRQn,
    I2C1_ER_IRQn,
    I2C2_IRQn,
    I2C2_EV_IRQn,
    I2C2_ER_IRQn,
    I2C3_EV_IRQn,
    I2C3_ER_IRQn
} IRQn_Type;

#define HAL_NVIC_SetPriority(irq, priority, subpriority) ((void)(irq), (void)(priority), (void)(subpriority))
#define HAL_NVIC_EnableIRQ(irq) ((void)(irq))
#define HAL_NVIC_DisableIRQ(irq) ((void)(irq))

HAL_StatusTypeDef HAL_Init(void);
void HAL_MspInit(void);
uint32_t HAL_GetTick(void);
void HAL_Delay(uint32_t delay_ms);
void HAL_NVIC_SystemReset(void);
#define NVIC_SystemReset HAL_NVIC_SystemReset

void __disable_irq(void);
void __enable_irq(void);
uint32_t __get_PRIMASK(void);
void __set_PRIMASK(uint32_t mask);
void __WFI(void);
void __NOP(void);

#ifdef __cplusplus
}
#endif

#endif
