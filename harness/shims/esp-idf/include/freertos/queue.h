/* Queues, mostly from an interrupt handler to the task. */
#ifndef GAUGERIG_FREERTOS_QUEUE_H
#define GAUGERIG_FREERTOS_QUEUE_H

#include <freertos/task.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct gr_esp_queue *QueueHandle_t;

#define errQUEUE_FULL pdFALSE

QueueHandle_t xQueueCreate(UBaseType_t length, UBaseType_t item_bytes);
void vQueueDelete(QueueHandle_t queue);
BaseType_t xQueueSend(QueueHandle_t queue, const void *item, TickType_t ticks);
#define xQueueSendToBack xQueueSend
BaseType_t xQueueSendFromISR(QueueHandle_t queue, const void *item, BaseType_t *woke_task);
BaseType_t xQueueReceive(QueueHandle_t queue, void *item, TickType_t ticks);
BaseType_t xQueueReset(QueueHandle_t queue);
UBaseType_t uxQueueMessagesWaiting(QueueHandle_t queue);

#ifdef __cplusplus
}
#endif

#endif
