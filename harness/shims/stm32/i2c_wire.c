/* Puts a handle's request on the bus. */
#include <string.h>

#include "shim.h"

#define BUSY_TIMEOUT_MS 25
#define BUSY_POLL_US 100

bool gr_stm32_i2c_is_idle(const I2C_HandleTypeDef *i2c) {
    return i2c->gr_open_direction == HAL_I2C_STATE_RESET && gr_hal_i2c_sda() && gr_hal_i2c_scl();
}

bool gr_stm32_i2c_await_idle(const I2C_HandleTypeDef *i2c) {
    const uint64_t deadline_us = gr_stm32_deadline_us(BUSY_TIMEOUT_MS);
    while (!gr_stm32_i2c_is_idle(i2c)) {
        if (gr_now_us() >= deadline_us) return false;
        gr_delay_us(BUSY_POLL_US);
    }
    return true;
}

static void limit_wait(uint64_t deadline_us) {
    const uint64_t now_us = gr_now_us();
    if (deadline_us == GR_FOREVER) gr_i2c_set_timeout_us(0);
    else gr_i2c_set_timeout_us(deadline_us > now_us ? deadline_us - now_us : 1);
}

static int exchange_with_memory(const gr_stm32_request *request, uint64_t deadline_us) {
    const unsigned address = request->address >> 1;
    uint8_t message[2 + UINT16_MAX];
    size_t count = 0;
    if (request->memory_address_size != I2C_MEMADD_SIZE_8BIT)
        message[count++] = (uint8_t)(request->memory_address >> 8);
    message[count++] = (uint8_t)request->memory_address;

    if (request->direction == HAL_I2C_STATE_BUSY_TX) {
        if (request->size > 0) memcpy(message + count, request->data, request->size);
        return gr_hal_i2c_write(address, message, count + request->size, true);
    }
    const int status = gr_hal_i2c_write(address, message, count, false);
    if (status != GR_I2C_OK) return status;
    limit_wait(deadline_us);
    return gr_hal_i2c_read(address, request->data, request->size, true);
}

/* A frame that keeps the direction of the last has no START or address. */
static int continue_frame(const gr_stm32_request *request, bool stop) {
    const bool reads = request->direction == HAL_I2C_STATE_BUSY_RX;
    int status = GR_I2C_OK;
    for (size_t i = 0; status == GR_I2C_OK && i < request->size; i++)
        status = reads ? gr_hal_i2c_read_byte(&request->data[i]) : gr_hal_i2c_write_byte(request->data[i]);
    return stop || status != GR_I2C_OK ? gr_hal_i2c_stop() : status;
}

int gr_stm32_i2c_exchange(I2C_HandleTypeDef *i2c, uint64_t deadline_us) {
    const gr_stm32_request *request = &i2c->gr_request;
    if (gr_stm32_is_older(i2c)) gr_i2c_set_speed_hz(i2c->Init.ClockSpeed);
    limit_wait(deadline_us);
    if (request->mode == HAL_I2C_MODE_MEM) return exchange_with_memory(request, deadline_us);

    const unsigned address = request->address >> 1;
    const bool stop = request->frame == GR_STM32_NO_FRAME || request->frame == I2C_FIRST_AND_LAST_FRAME ||
                      request->frame == I2C_LAST_FRAME;
    int status;
    if (i2c->gr_open_direction == request->direction) status = continue_frame(request, stop);
    else if (request->direction == HAL_I2C_STATE_BUSY_RX)
        status = gr_hal_i2c_read(address, request->data, request->size, stop);
    else status = gr_hal_i2c_write(address, request->data, request->size, stop);
    i2c->gr_open_direction = status == GR_I2C_OK && !stop ? request->direction : HAL_I2C_STATE_RESET;
    return status;
}
