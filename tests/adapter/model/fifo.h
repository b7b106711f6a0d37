/* One of the chip's byte queues. Callers check the count or the room first. */
#ifndef ADAPTER_MODEL_FIFO_H
#define ADAPTER_MODEL_FIFO_H

#include <stddef.h>
#include <stdint.h>

#include "model/settings.h"

#define FT232H_FIFO_BYTES 1024
#define FT2232H_FIFO_BYTES 4096

typedef struct {
    size_t first, count;
    uint8_t bytes[FT2232H_FIFO_BYTES];
} fifo;

static inline size_t fifo_room(const fifo *queue) {
    return (settings.far == FAR_LOOP ? FT2232H_FIFO_BYTES : FT232H_FIFO_BYTES) - queue->count;
}

static inline void fifo_put(fifo *queue, uint8_t byte) {
    queue->bytes[(queue->first + queue->count++) % sizeof queue->bytes] = byte;
}

static inline uint8_t fifo_peek(const fifo *queue) { return queue->bytes[queue->first]; }

static inline uint8_t fifo_take(fifo *queue) {
    const uint8_t byte = fifo_peek(queue);
    queue->first = (queue->first + 1) % sizeof queue->bytes;
    queue->count--;
    return byte;
}

#endif
