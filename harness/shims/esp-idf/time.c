/* The clock, ticks and delays. */
#include "shim.h"

#include <esp_timer.h>

#define TICK_US (UINT64_C(1000000) / configTICK_RATE_HZ)

int64_t esp_timer_get_time(void) { return (int64_t)gr_now_us(); }

void esp_rom_delay_us(uint32_t us) { gr_delay_us(us); }

TickType_t xTaskGetTickCount(void) { return (TickType_t)(gr_now_us() / TICK_US); }

uint64_t gr_esp_deadline_us(TickType_t ticks) {
    return ticks == portMAX_DELAY ? GR_FOREVER : (gr_now_us() / TICK_US + ticks) * TICK_US;
}

void vTaskDelay(TickType_t ticks) {
    gr_esp_before_blocking();
    const uint64_t now_us = gr_now_us();
    if (ticks > 0) gr_delay_us(ticks * TICK_US - now_us % TICK_US);
}

BaseType_t xTaskDelayUntil(TickType_t *wake_tick, TickType_t period_ticks) {
    gr_esp_before_blocking();
    const uint64_t now_us = gr_now_us();
    const TickType_t elapsed_ticks = (TickType_t)(now_us / TICK_US) - *wake_tick;
    *wake_tick += period_ticks;
    if (elapsed_ticks >= period_ticks) return pdFALSE;
    gr_delay_us((period_ticks - elapsed_ticks) * TICK_US - now_us % TICK_US);
    return pdTRUE;
}
