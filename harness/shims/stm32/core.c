/* The tick and the processor. */
#include "shim.h"

static uint32_t primask;

HAL_StatusTypeDef HAL_Init(void) {
    HAL_MspInit();
    return HAL_OK;
}

__weak uint32_t HAL_GetTick(void) { return (uint32_t)(gr_now_us() / GR_STM32_TICK_US); }

/* ST adds a tick, so that the delay is never short. */
__weak void HAL_Delay(uint32_t delay_ms) {
    gr_delay_us((delay_ms + UINT64_C(1)) * GR_STM32_TICK_US - gr_now_us() % GR_STM32_TICK_US);
}

uint64_t gr_stm32_deadline_us(uint32_t timeout_ms) {
    if (timeout_ms == HAL_MAX_DELAY) return GR_FOREVER;
    return (gr_now_us() / GR_STM32_TICK_US + timeout_ms + 1) * GR_STM32_TICK_US;
}

void HAL_NVIC_SystemReset(void) { gr_system_reset(); }

uint32_t __get_PRIMASK(void) { return primask; }

void __set_PRIMASK(uint32_t mask) {
    primask = mask & 1;
    gr_interrupts_enable(!primask);
    gr_stm32_i2c_run_queue();
}

void __disable_irq(void) { __set_PRIMASK(1); }

void __enable_irq(void) { __set_PRIMASK(0); }

/* The next tick wakes the processor, if nothing does sooner. */
void __WFI(void) { gr_sleep_us(GR_STM32_TICK_US - gr_now_us() % GR_STM32_TICK_US); }

void __NOP(void) { gr_delay_us(0); }
