/* The _IT calls. No handler can break into `while (!done);`, so each call finishes its transfer before it returns. */
#include "shim.h"

/* These calls have no time-out. After this long, one returns and leaves its handle busy. */
#define PATIENCE_MS 250

static I2C_HandleTypeDef *queue;

/* The link that points to the handle, or else the end of the queue. */
static I2C_HandleTypeDef **link_to(const I2C_HandleTypeDef *i2c) {
    I2C_HandleTypeDef **link = &queue;
    while (*link && *link != i2c) link = &(*link)->gr_next_queued;
    return link;
}

void gr_stm32_i2c_cancel(I2C_HandleTypeDef *i2c) {
    I2C_HandleTypeDef **link = link_to(i2c);
    if (*link) *link = (*link)->gr_next_queued;
    if (i2c->gr_open_direction != HAL_I2C_STATE_RESET) gr_hal_i2c_stop();
    i2c->gr_open_direction = HAL_I2C_STATE_RESET;
}

static void complete(I2C_HandleTypeDef *i2c) {
    gr_hal_i2c_wait_for_sda(true);
    const int status = gr_stm32_i2c_exchange(i2c, gr_stm32_deadline_us(PATIENCE_MS));
    const bool was_cancelled = i2c->Mode == HAL_I2C_MODE_NONE || *link_to(i2c);
    if (was_cancelled || status == GR_I2C_TIMEOUT || status == GR_I2C_BUS_STUCK) return;

    const bool reads = i2c->gr_request.direction == HAL_I2C_STATE_BUSY_RX;
    gr_stm32_i2c_end(i2c, status);
    if (status != GR_I2C_OK) HAL_I2C_ErrorCallback(i2c);
    else if (i2c->gr_request.mode == HAL_I2C_MODE_MEM)
        (reads ? HAL_I2C_MemRxCpltCallback : HAL_I2C_MemTxCpltCallback)(i2c);
    else (reads ? HAL_I2C_MasterRxCpltCallback : HAL_I2C_MasterTxCpltCallback)(i2c);
}

void gr_stm32_i2c_run_queue(void) {
    static bool is_running;
    if (is_running) return;
    is_running = true;
    while (queue && !__get_PRIMASK()) {
        I2C_HandleTypeDef *i2c = queue;
        queue = i2c->gr_next_queued;
        complete(i2c);
    }
    is_running = false;
}

static bool can_start(I2C_HandleTypeDef *i2c, const gr_stm32_request *request) {
    if (request->frame != GR_STM32_NO_FRAME && i2c->gr_open_direction != HAL_I2C_STATE_RESET) return true;
    if (!gr_stm32_is_older(i2c)) return gr_stm32_i2c_is_idle(i2c);
    if (gr_stm32_i2c_await_idle(i2c)) return true;
    gr_stm32_i2c_end(i2c, GR_I2C_BUS_STUCK);
    return false;
}

static HAL_StatusTypeDef submit(I2C_HandleTypeDef *i2c, gr_stm32_request request) {
    const HAL_StatusTypeDef admission = gr_stm32_i2c_admit(i2c, &request);
    if (admission != HAL_OK) return admission;
    if (!can_start(i2c, &request)) return HAL_BUSY;

    gr_stm32_i2c_begin(i2c, &request);
    I2C_HandleTypeDef **link = link_to(i2c);
    if (!*link) i2c->gr_next_queued = NULL;
    *link = i2c;
    gr_stm32_i2c_run_queue();
    return HAL_OK;
}

HAL_StatusTypeDef HAL_I2C_Master_Transmit_IT(I2C_HandleTypeDef *i2c, uint16_t address, uint8_t *data, uint16_t size) {
    return submit(i2c, gr_stm32_message_request(HAL_I2C_STATE_BUSY_TX, address, data, size, GR_STM32_NO_FRAME));
}

HAL_StatusTypeDef HAL_I2C_Master_Receive_IT(I2C_HandleTypeDef *i2c, uint16_t address, uint8_t *data, uint16_t size) {
    return submit(i2c, gr_stm32_message_request(HAL_I2C_STATE_BUSY_RX, address, data, size, GR_STM32_NO_FRAME));
}

HAL_StatusTypeDef HAL_I2C_Mem_Write_IT(I2C_HandleTypeDef *i2c, uint16_t address, uint16_t memory_address,
                                       uint16_t memory_address_size, uint8_t *data, uint16_t size) {
    return submit(
        i2c, gr_stm32_memory_request(HAL_I2C_STATE_BUSY_TX, address, memory_address, memory_address_size, data, size));
}

HAL_StatusTypeDef HAL_I2C_Mem_Read_IT(I2C_HandleTypeDef *i2c, uint16_t address, uint16_t memory_address,
                                      uint16_t memory_address_size, uint8_t *data, uint16_t size) {
    return submit(
        i2c, gr_stm32_memory_request(HAL_I2C_STATE_BUSY_RX, address, memory_address, memory_address_size, data, size));
}

HAL_StatusTypeDef HAL_I2C_Master_Seq_Transmit_IT(I2C_HandleTypeDef *i2c, uint16_t address, uint8_t *data, uint16_t size,
                                                 uint32_t frame) {
    return submit(i2c, gr_stm32_message_request(HAL_I2C_STATE_BUSY_TX, address, data, size, frame));
}

HAL_StatusTypeDef HAL_I2C_Master_Seq_Receive_IT(I2C_HandleTypeDef *i2c, uint16_t address, uint8_t *data, uint16_t size,
                                                uint32_t frame) {
    return submit(i2c, gr_stm32_message_request(HAL_I2C_STATE_BUSY_RX, address, data, size, frame));
}

HAL_StatusTypeDef HAL_I2C_Master_Abort_IT(I2C_HandleTypeDef *i2c, uint16_t address) {
    (void)address;
    if (i2c->Mode == HAL_I2C_MODE_NONE) return HAL_ERROR;
    gr_stm32_i2c_cancel(i2c);
    gr_stm32_i2c_end(i2c, GR_I2C_OK);
    HAL_I2C_AbortCpltCallback(i2c);
    return HAL_OK;
}
