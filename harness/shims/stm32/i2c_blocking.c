/* The I2C calls that wait. */
#include "shim.h"

static HAL_StatusTypeDef refuse_busy_bus(I2C_HandleTypeDef *i2c) {
    gr_stm32_i2c_end(i2c, GR_I2C_BUS_STUCK);
    return gr_stm32_is_older(i2c) ? HAL_BUSY : HAL_ERROR;
}

static int exchange(I2C_HandleTypeDef *i2c, uint64_t deadline_us) {
    gr_hal_i2c_wait_for_sda(false);
    int status = gr_stm32_i2c_exchange(i2c, deadline_us);

    /* A fault takes SDA only as the transfer starts, after the first look at the bus. */
    if (status == GR_I2C_BUS_STUCK && gr_hal_i2c_scl() && gr_stm32_i2c_await_idle(i2c))
        status = gr_stm32_i2c_exchange(i2c, deadline_us);

    /* The older driver does not poll ARLO, so it waits for a flag that never comes. */
    if (status == GR_I2C_ARBITRATION_LOST && gr_stm32_is_older(i2c)) {
        const uint64_t now_us = gr_now_us();
        if (now_us < deadline_us) gr_delay_us(deadline_us - now_us);
        return GR_I2C_TIMEOUT;
    }
    return status == GR_I2C_OK && gr_now_us() >= deadline_us ? GR_I2C_TIMEOUT : status;
}

static HAL_StatusTypeDef transfer(I2C_HandleTypeDef *i2c, gr_stm32_request request, uint32_t timeout_ms) {
    const uint64_t deadline_us = gr_stm32_deadline_us(timeout_ms);
    const HAL_StatusTypeDef admission = gr_stm32_i2c_admit(i2c, &request);
    if (admission != HAL_OK) return admission;
    if (!gr_stm32_i2c_await_idle(i2c)) return refuse_busy_bus(i2c);

    gr_stm32_i2c_begin(i2c, &request);
    const int status = timeout_ms == 0 ? GR_I2C_TIMEOUT : exchange(i2c, deadline_us);
    if (status == GR_I2C_BUS_STUCK) return refuse_busy_bus(i2c);
    gr_stm32_i2c_end(i2c, status);
    return status == GR_I2C_OK ? HAL_OK : HAL_ERROR;
}

HAL_StatusTypeDef HAL_I2C_Master_Transmit(I2C_HandleTypeDef *i2c, uint16_t address, uint8_t *data, uint16_t size,
                                          uint32_t timeout_ms) {
    return transfer(i2c, gr_stm32_message_request(HAL_I2C_STATE_BUSY_TX, address, data, size, GR_STM32_NO_FRAME),
                    timeout_ms);
}

HAL_StatusTypeDef HAL_I2C_Master_Receive(I2C_HandleTypeDef *i2c, uint16_t address, uint8_t *data, uint16_t size,
                                         uint32_t timeout_ms) {
    return transfer(i2c, gr_stm32_message_request(HAL_I2C_STATE_BUSY_RX, address, data, size, GR_STM32_NO_FRAME),
                    timeout_ms);
}

HAL_StatusTypeDef HAL_I2C_Mem_Write(I2C_HandleTypeDef *i2c, uint16_t address, uint16_t memory_address,
                                    uint16_t memory_address_size, uint8_t *data, uint16_t size, uint32_t timeout_ms) {
    return transfer(
        i2c, gr_stm32_memory_request(HAL_I2C_STATE_BUSY_TX, address, memory_address, memory_address_size, data, size),
        timeout_ms);
}

HAL_StatusTypeDef HAL_I2C_Mem_Read(I2C_HandleTypeDef *i2c, uint16_t address, uint16_t memory_address,
                                   uint16_t memory_address_size, uint8_t *data, uint16_t size, uint32_t timeout_ms) {
    return transfer(
        i2c, gr_stm32_memory_request(HAL_I2C_STATE_BUSY_RX, address, memory_address, memory_address_size, data, size),
        timeout_ms);
}

HAL_StatusTypeDef HAL_I2C_IsDeviceReady(I2C_HandleTypeDef *i2c, uint16_t address, uint32_t trials,
                                        uint32_t timeout_ms) {
    const bool is_older = gr_stm32_is_older(i2c);
    if (HAL_I2C_GetState(i2c) != HAL_I2C_STATE_READY) return HAL_BUSY;
    if (!is_older && !gr_stm32_i2c_is_idle(i2c)) return HAL_BUSY;

    HAL_StatusTypeDef result;
    uint32_t trial = 0;
    do {
        result = HAL_I2C_Master_Transmit(i2c, address, NULL, 0, timeout_ms);
    } while (result == HAL_ERROR && i2c->ErrorCode == HAL_I2C_ERROR_AF && ++trial < trials);

    /* Neither driver reports the NACK as one. */
    if (result == HAL_ERROR && i2c->ErrorCode == HAL_I2C_ERROR_AF)
        i2c->ErrorCode = is_older ? HAL_I2C_ERROR_NONE : HAL_I2C_ERROR_TIMEOUT;
    return result;
}
