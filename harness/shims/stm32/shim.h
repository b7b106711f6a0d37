/* What the files of this shim share. */
#ifndef GAUGERIG_STM32_SHIM_H
#define GAUGERIG_STM32_SHIM_H

#include "gaugerig_hal.h"
#include "stm32_hal/all.h"

#define GR_STM32_TICK_US UINT64_C(1000)

/* When ST's test, tick - start > timeout, first holds; GR_FOREVER for HAL_MAX_DELAY. */
uint64_t gr_stm32_deadline_us(uint32_t timeout_ms);

/* Whether the handle is one of the F1, F2, F4 or L1. */
static inline bool gr_stm32_is_older(const I2C_HandleTypeDef *i2c) { return i2c->Init.ClockSpeed != 0; }

#define GR_STM32_NO_FRAME 0

static inline gr_stm32_request gr_stm32_message_request(HAL_I2C_StateTypeDef direction, uint16_t address, uint8_t *data,
                                                        uint16_t size, uint32_t frame) {
    const gr_stm32_request request = {.direction = direction,
                                      .mode = HAL_I2C_MODE_MASTER,
                                      .address = address,
                                      .data = data,
                                      .size = size,
                                      .frame = frame};
    return request;
}

static inline gr_stm32_request gr_stm32_memory_request(HAL_I2C_StateTypeDef direction, uint16_t address,
                                                       uint16_t memory_address, uint16_t memory_address_size,
                                                       uint8_t *data, uint16_t size) {
    gr_stm32_request request = gr_stm32_message_request(direction, address, data, size, GR_STM32_NO_FRAME);
    request.mode = HAL_I2C_MODE_MEM;
    request.memory_address = memory_address;
    request.memory_address_size = memory_address_size;
    return request;
}

/* Checks the handle and the arguments, as each call does first. */
HAL_StatusTypeDef gr_stm32_i2c_admit(I2C_HandleTypeDef *i2c, const gr_stm32_request *request);

/* The BUSY flag, and ST's wait of 25 ms for it to clear. */
bool gr_stm32_i2c_is_idle(const I2C_HandleTypeDef *i2c);
bool gr_stm32_i2c_await_idle(const I2C_HandleTypeDef *i2c);

/* Make the handle busy with a request, put that on the wire (giving a GR_I2C_ code), and make the handle ready. */
void gr_stm32_i2c_begin(I2C_HandleTypeDef *i2c, const gr_stm32_request *request);
int gr_stm32_i2c_exchange(I2C_HandleTypeDef *i2c, uint64_t deadline_us);
void gr_stm32_i2c_end(I2C_HandleTypeDef *i2c, int bus_status);

/* Drops the handle's queued call, and ends a frame that it left open. */
void gr_stm32_i2c_cancel(I2C_HandleTypeDef *i2c);

/* Runs the queued _IT calls, unless interrupts are off or a caller is already running them. */
void gr_stm32_i2c_run_queue(void);

#endif
