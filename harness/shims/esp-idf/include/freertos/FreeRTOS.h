/* Types, ticks and critical sections. */
#ifndef GAUGERIG_FREERTOS_FREERTOS_H
#define GAUGERIG_FREERTOS_FREERTOS_H

#include <esp_attr.h>
#include <esp_bit_defs.h>
#include <esp_rom_sys.h>
#include <esp_system.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef int BaseType_t;
typedef unsigned UBaseType_t;
typedef uint32_t TickType_t;

#define pdFALSE 0
#define pdTRUE 1
#define pdFAIL pdFALSE
#define pdPASS pdTRUE
#define configASSERT assert
#define configMAX_PRIORITIES 25
#define configMINIMAL_STACK_SIZE 1536
#define configTICK_RATE_HZ CONFIG_FREERTOS_HZ
#define portMAX_DELAY ((TickType_t)UINT32_MAX)
#define portTICK_PERIOD_MS ((TickType_t)1000 / configTICK_RATE_HZ)
#define pdMS_TO_TICKS(ms) ((TickType_t)((TickType_t)(ms) * (TickType_t)configTICK_RATE_HZ / 1000U))
#define pdTICKS_TO_MS(ticks) ((TickType_t)((uint64_t)(ticks)*1000U / configTICK_RATE_HZ))

/* With one core, every critical section is the same one. */
typedef struct {
    int unused;
} portMUX_TYPE;

void vPortEnterCritical(portMUX_TYPE *lock);
void vPortExitCritical(portMUX_TYPE *lock);
BaseType_t xPortInIsrContext(void);

#define portMUX_INITIALIZER_UNLOCKED                                                                                   \
    { 0 }
#define portENTER_CRITICAL vPortEnterCritical
#define portEXIT_CRITICAL vPortExitCritical
#define portENTER_CRITICAL_ISR vPortEnterCritical
#define portEXIT_CRITICAL_ISR vPortExitCritical
#define portYIELD_FROM_ISR(...) ((void)0)

#ifdef __cplusplus
}
#endif

#endif
