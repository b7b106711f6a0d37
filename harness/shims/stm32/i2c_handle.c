/* The life and state of an I2C handle. */
#include "shim.h"

HAL_StatusTypeDef HAL_I2C_Init(I2C_HandleTypeDef *i2c) {
    if (!i2c) return HAL_ERROR;
    if (i2c->State == HAL_I2C_STATE_RESET) HAL_I2C_MspInit(i2c);
    gr_stm32_i2c_cancel(i2c);
    i2c->ErrorCode = HAL_I2C_ERROR_NONE;
    gr_stm32_i2c_end(i2c, GR_I2C_OK);
    return HAL_OK;
}

HAL_StatusTypeDef HAL_I2C_DeInit(I2C_HandleTypeDef *i2c) {
    if (!i2c) return HAL_ERROR;
    gr_stm32_i2c_cancel(i2c);
    HAL_I2C_MspDeInit(i2c);
    i2c->ErrorCode = HAL_I2C_ERROR_NONE;
    i2c->Mode = HAL_I2C_MODE_NONE;
    i2c->State = HAL_I2C_STATE_RESET;
    return HAL_OK;
}

/* The bus has no glitches to filter. */
HAL_StatusTypeDef HAL_I2CEx_ConfigAnalogFilter(I2C_HandleTypeDef *i2c, uint32_t filter) {
    (void)filter;
    return i2c->State == HAL_I2C_STATE_READY ? HAL_OK : HAL_BUSY;
}

HAL_StatusTypeDef HAL_I2CEx_ConfigDigitalFilter(I2C_HandleTypeDef *i2c, uint32_t filter) {
    return HAL_I2CEx_ConfigAnalogFilter(i2c, filter);
}

/* Time passes, so that a loop which polls a busy handle lets the scenario go on. */
HAL_I2C_StateTypeDef HAL_I2C_GetState(const I2C_HandleTypeDef *i2c) {
    gr_delay_us(0);
    return i2c->State;
}

HAL_I2C_ModeTypeDef HAL_I2C_GetMode(const I2C_HandleTypeDef *i2c) { return i2c->Mode; }

uint32_t HAL_I2C_GetError(const I2C_HandleTypeDef *i2c) { return i2c->ErrorCode; }

HAL_StatusTypeDef gr_stm32_i2c_admit(I2C_HandleTypeDef *i2c, const gr_stm32_request *request) {
    if (HAL_I2C_GetState(i2c) != HAL_I2C_STATE_READY) return HAL_BUSY;
    if (gr_stm32_is_older(i2c) || request->mode != HAL_I2C_MODE_MEM || (request->data && request->size > 0))
        return HAL_OK;
    i2c->ErrorCode = HAL_I2C_ERROR_INVALID_PARAM;
    return HAL_ERROR;
}

void gr_stm32_i2c_begin(I2C_HandleTypeDef *i2c, const gr_stm32_request *request) {
    i2c->gr_request = *request;
    i2c->State = request->direction;
    i2c->Mode = request->mode;
    i2c->ErrorCode = HAL_I2C_ERROR_NONE;
}

void gr_stm32_i2c_end(I2C_HandleTypeDef *i2c, int bus_status) {
    switch (bus_status) {
    case GR_I2C_OK: break;
    case GR_I2C_NACK_ADDRESS:
    case GR_I2C_NACK_DATA: i2c->ErrorCode |= HAL_I2C_ERROR_AF; break;
    case GR_I2C_ARBITRATION_LOST: i2c->ErrorCode |= HAL_I2C_ERROR_ARLO; break;
    default: i2c->ErrorCode |= HAL_I2C_ERROR_TIMEOUT; break;
    }
    i2c->Mode = HAL_I2C_MODE_NONE;
    i2c->State = HAL_I2C_STATE_READY;
}
