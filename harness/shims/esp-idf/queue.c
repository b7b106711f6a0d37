/* Queues and semaphores. With one thread, only an interrupt handler can end a wait early. */
#include "shim.h"

#include <freertos/semphr.h>
#include <string.h>

struct gr_esp_queue {
    size_t length, item_bytes, first, count;
    unsigned recursion_depth;
    bool has_waiter;
    uint8_t items[];
};

QueueHandle_t xQueueCreate(UBaseType_t length, UBaseType_t item_bytes) {
    configASSERT(length > 0);
    QueueHandle_t queue = malloc(sizeof *queue + (size_t)length * item_bytes);
    if (queue) *queue = (struct gr_esp_queue){.length = length, .item_bytes = item_bytes};
    return queue;
}

void vQueueDelete(QueueHandle_t queue) { free(queue); }

static bool wait_while_count_is(QueueHandle_t queue, size_t count, TickType_t ticks) {
    if (queue->count != count) return true;
    if (ticks > 0) gr_esp_before_blocking();
    const uint64_t deadline_us = gr_esp_deadline_us(ticks);
    /* Reading the clock lets interrupts in, so it comes before each look at the queue. */
    for (uint64_t now_us = gr_now_us(); queue->count == count && now_us < deadline_us; now_us = gr_now_us()) {
        queue->has_waiter = true;
        gr_sleep_us(deadline_us - now_us);
        queue->has_waiter = false;
    }
    return queue->count != count;
}

BaseType_t xQueueSend(QueueHandle_t queue, const void *item, TickType_t ticks) {
    configASSERT(queue && (item || queue->item_bytes == 0));
    if (!wait_while_count_is(queue, queue->length, ticks)) return errQUEUE_FULL;
    const size_t slot = (queue->first + queue->count++) % queue->length;
    if (item) memcpy(queue->items + slot * queue->item_bytes, item, queue->item_bytes);
    return pdPASS;
}

BaseType_t xQueueSendFromISR(QueueHandle_t queue, const void *item, BaseType_t *woke_task) {
    const BaseType_t sent = xQueueSend(queue, item, 0);
    if (sent && woke_task && queue->has_waiter) *woke_task = pdTRUE;
    return sent;
}

BaseType_t xQueueReceive(QueueHandle_t queue, void *item, TickType_t ticks) {
    configASSERT(queue && (item || queue->item_bytes == 0));
    if (!wait_while_count_is(queue, 0, ticks)) return pdFAIL;
    if (item) memcpy(item, queue->items + queue->first * queue->item_bytes, queue->item_bytes);
    queue->first = (queue->first + 1) % queue->length;
    queue->count--;
    return pdPASS;
}

BaseType_t xQueueReset(QueueHandle_t queue) {
    queue->count = 0;
    return pdPASS;
}

UBaseType_t uxQueueMessagesWaiting(QueueHandle_t queue) { return (UBaseType_t)queue->count; }

SemaphoreHandle_t xSemaphoreCreateCounting(UBaseType_t limit, UBaseType_t count) {
    configASSERT(count <= limit);
    SemaphoreHandle_t semaphore = xQueueCreate(limit, 0);
    if (semaphore) semaphore->count = count;
    return semaphore;
}

BaseType_t xSemaphoreTakeRecursive(SemaphoreHandle_t mutex, TickType_t ticks) {
    if (mutex->recursion_depth == 0 && !xSemaphoreTake(mutex, ticks)) return pdFAIL;
    mutex->recursion_depth++;
    return pdPASS;
}

BaseType_t xSemaphoreGiveRecursive(SemaphoreHandle_t mutex) {
    if (mutex->recursion_depth == 0) return pdFAIL;
    return --mutex->recursion_depth > 0 || xSemaphoreGive(mutex);
}
