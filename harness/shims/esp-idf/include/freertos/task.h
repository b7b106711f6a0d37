/* Delays, and tasks that run one after another. */
#ifndef GAUGERIG_FREERTOS_TASK_H
#define GAUGERIG_FREERTOS_TASK_H

#include <freertos/FreeRTOS.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct gr_esp_task *TaskHandle_t;
typedef void (*TaskFunction_t)(void *argument);

#define tskIDLE_PRIORITY 0U
#define tskNO_AFFINITY 0x7FFFFFFF
#define PRO_CPU_NUM 0
#define APP_CPU_NUM 1
#define taskENTER_CRITICAL portENTER_CRITICAL
#define taskEXIT_CRITICAL portEXIT_CRITICAL
#define taskYIELD() vTaskDelay(0)

TickType_t xTaskGetTickCount(void);
#define xTaskGetTickCountFromISR xTaskGetTickCount
void vTaskDelay(TickType_t ticks);
BaseType_t xTaskDelayUntil(TickType_t *wake_tick, TickType_t period_ticks);
#define vTaskDelayUntil(wake_tick, period_ticks) ((void)xTaskDelayUntil(wake_tick, period_ticks))

/* The task starts when app_main and every earlier task have ended. */
BaseType_t xTaskCreate(TaskFunction_t function, const char *name, uint32_t stack_bytes, void *argument,
                       UBaseType_t priority, TaskHandle_t *handle);
#define xTaskCreatePinnedToCore(function, name, stack_bytes, argument, priority, handle, core)                         \
    xTaskCreate(function, name, stack_bytes, argument, priority, handle)
void vTaskDelete(TaskHandle_t task);

#ifdef __cplusplus
}
#endif

#endif
