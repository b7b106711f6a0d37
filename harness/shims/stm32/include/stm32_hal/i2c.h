/* The I2C controller. Addresses are shifted left by one. */
#ifndef GAUGERIG_STM32_I2C_H
#define GAUGERIG_STM32_I2C_H

#include "core.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct gr_stm32_i2c I2C_TypeDef;
#define I2C1 ((I2C_TypeDef *)1)
#define I2C2 ((I2C_TypeDef *)2)
#define I2C3 ((I2C_TypeDef *)3)
#define I2C4 ((I2C_TypeDef *)4)

#define HAL_I2C_MODULE_ENABLED

#define HAL_I2C_ERROR_NONE 0x000U
#define HAL_I2C_ERROR_BERR 0x001U
#define HAL_I2C_ERROR_ARLO 0x002U
#define HAL_I2C_ERROR_AF 0x004U
#define HAL_I2C_ERROR_OVR 0x008U
#define HAL_I2C_ERROR_DMA 0x010U
#define HAL_I2C_ERROR_TIMEOUT 0x020U
#define HAL_I2C_ERROR_SIZE 0x040U
#define HAL_I2C_ERROR_DMA_PARAM 0x080U
#define HAL_I2C_ERROR_INVALID_PARAM 0x200U

#define I2C_DUTYCYCLE_2 0U
#define I2C_DUTYCYCLE_16_9 0x4000U
#define I2C_ADDRESSINGMODE_7BIT 0x4000U
#define I2C_DUALADDRESS_DISABLE 0U
#define I2C_OA2_NOMASK 0U
#define I2C_GENERALCALL_DISABLE 0U
#define I2C_NOSTRETCH_DISABLE 0U
#define I2C_ANALOGFILTER_ENABLE 0U
#define I2C_ANALOGFILTER_DISABLE 0x1000U

#define I2C_MEMADD_SIZE_8BIT 0x01U
#define I2C_MEMADD_SIZE_16BIT 0x10U

#define I2C_FIRST_FRAME 0x01U
#define I2C_FIRST_AND_NEXT_FRAME 0x02U
#define I2C_NEXT_FRAME 0x04U
#define I2C_FIRST_AND_LAST_FRAME 0x08U
#define I2C_LAST_FRAME_NO_STOP 0x10U
#define I2C_LAST_FRAME 0x20U

typedef enum {
    HAL_I2C_STATE_RESET = 0x00,
    HAL_I2C_STATE_READY = 0x20,
    HAL_I2C_STATE_BUSY_TX = 0x21,
    HAL_I2C_STATE_BUSY_RX = 0x22,
    HAL_I2C_STATE_BUSY = 0x24,
    HAL_I2C_STATE_LISTEN = 0x28,
    HAL_I2C_STATE_BUSY_TX_LISTEN = 0x29,
    HAL_I2C_STATE_BUSY_RX_LISTEN = 0x2A,
    HAL_I2C_STATE_ABORT = 0x60,
    HAL_I2C_STATE_TIMEOUT = 0xA0,
    HAL_I2C_STATE_ERROR = 0xE0
} HAL_I2C_StateTypeDef;

typedef enum {
    HAL_I2C_MODE_NONE = 0x00,
    HAL_I2C_MODE_MASTER = 0x10,
    HAL_I2C_MODE_SLAVE = 0x20,
    HAL_I2C_MODE_MEM = 0x40
} HAL_I2C_ModeTypeDef;

/* ST has two I2C designs. The older has ClockSpeed and the newer Timing, so a ClockSpeed selects the older's errors. */
typedef struct {
    uint32_t ClockSpeed, DutyCycle, Timing;
    uint32_t OwnAddress1, AddressingMode, DualAddressMode, OwnAddress2, OwnAddress2Masks, GeneralCallMode,
        NoStretchMode;
} I2C_InitTypeDef;

/* The shim's own record of a call. */
typedef struct {
    HAL_I2C_StateTypeDef direction; /* BUSY_TX or BUSY_RX */
    HAL_I2C_ModeTypeDef mode;
    uint16_t address;
    uint8_t *data;
    uint16_t size, memory_address, memory_address_size;
    uint32_t frame; /* 0 unless the call is sequential */
} gr_stm32_request;

typedef struct __I2C_HandleTypeDef {
    I2C_TypeDef *Instance;
    I2C_InitTypeDef Init;
    HAL_LockTypeDef Lock;
    volatile HAL_I2C_StateTypeDef State;
    volatile HAL_I2C_ModeTypeDef Mode;
    volatile uint32_t ErrorCode;
    gr_stm32_request gr_request;
    HAL_I2C_StateTypeDef gr_open_direction; /* of a frame that ended with no STOP, or RESET */
    struct __I2C_HandleTypeDef *gr_next_queued;
} I2C_HandleTypeDef;

HAL_StatusTypeDef HAL_I2C_Init(I2C_HandleTypeDef *i2c);
HAL_StatusTypeDef HAL_I2C_DeInit(I2C_HandleTypeDef *i2c);
HAL_StatusTypeDef HAL_I2CEx_ConfigAnalogFilter(I2C_HandleTypeDef *i2c, uint32_t filter);
HAL_StatusTypeDef HAL_I2CEx_ConfigDigitalFilter(I2C_HandleTypeDef *i2c, uint32_t filter);
HAL_I2C_StateTypeDef HAL_I2C_GetState(const I2C_HandleTypeDef *i2c);
HAL_I2C_ModeTypeDef HAL_I2C_GetMode(const I2C_HandleTypeDef *i2c);
uint32_t HAL_I2C_GetError(const I2C_HandleTypeDef *i2c);

HAL_StatusTypeDef HAL_I2C_Master_Transmit(I2C_HandleTypeDef *i2c, uint16_t address, uint8_t *data, uint16_t size,
                                          uint32_t timeout_ms);
HAL_StatusTypeDef HAL_I2C_Master_Receive(I2C_HandleTypeDef *i2c, uint16_t address, uint8_t *data, uint16_t size,
                                         uint32_t timeout_ms);
HAL_StatusTypeDef HAL_I2C_Mem_Write(I2C_HandleTypeDef *i2c, uint16_t address, uint16_t memory_address,
                                    uint16_t memory_address_size, uint8_t *data, uint16_t size, uint32_t timeout_ms);
HAL_StatusTypeDef HAL_I2C_Mem_Read(I2C_HandleTypeDef *i2c, uint16_t address, uint16_t memory_address,
                                   uint16_t memory_address_size, uint8_t *data, uint16_t size, uint32_t timeout_ms);
HAL_StatusTypeDef HAL_I2C_IsDeviceReady(I2C_HandleTypeDef *i2c, uint16_t address, uint32_t trials, uint32_t timeout_ms);

/* These make the transfer and run its callback before they return. */
HAL_StatusTypeDef HAL_I2C_Master_Transmit_IT(I2C_HandleTypeDef *i2c, uint16_t address, uint8_t *data, uint16_t size);
HAL_StatusTypeDef HAL_I2C_Master_Receive_IT(I2C_HandleTypeDef *i2c, uint16_t address, uint8_t *data, uint16_t size);
HAL_StatusTypeDef HAL_I2C_Mem_Write_IT(I2C_HandleTypeDef *i2c, uint16_t address, uint16_t memory_address,
                                       uint16_t memory_address_size, uint8_t *data, uint16_t size);
HAL_StatusTypeDef HAL_I2C_Mem_Read_IT(I2C_HandleTypeDef *i2c, uint16_t address, uint16_t memory_address,
                                      uint16_t memory_address_size, uint8_t *data, uint16_t size);
HAL_StatusTypeDef HAL_I2C_Master_Seq_Transmit_IT(I2C_HandleTypeDef *i2c, uint16_t address, uint8_t *data, uint16_t size,
                                                 uint32_t frame);
HAL_StatusTypeDef HAL_I2C_Master_Seq_Receive_IT(I2C_HandleTypeDef *i2c, uint16_t address, uint8_t *data, uint16_t size,
                                                uint32_t frame);
HAL_StatusTypeDef HAL_I2C_Master_Abort_IT(I2C_HandleTypeDef *i2c, uint16_t address);

#define HAL_I2C_Master_Transmit_DMA HAL_I2C_Master_Transmit_IT
#define HAL_I2C_Master_Receive_DMA HAL_I2C_Master_Receive_IT
#define HAL_I2C_Mem_Write_DMA HAL_I2C_Mem_Write_IT
#define HAL_I2C_Mem_Read_DMA HAL_I2C_Mem_Read_IT
#define HAL_I2C_Master_Seq_Transmit_DMA HAL_I2C_Master_Seq_Transmit_IT
#define HAL_I2C_Master_Seq_Receive_DMA HAL_I2C_Master_Seq_Receive_IT
#define HAL_I2C_Master_Sequential_Transmit_IT HAL_I2C_Master_Seq_Transmit_IT
#define HAL_I2C_Master_Sequential_Receive_IT HAL_I2C_Master_Seq_Receive_IT

void HAL_I2C_MspInit(I2C_HandleTypeDef *i2c);
void HAL_I2C_MspDeInit(I2C_HandleTypeDef *i2c);
void HAL_I2C_MasterTxCpltCallback(I2C_HandleTypeDef *i2c);
void HAL_I2C_MasterRxCpltCallback(I2C_HandleTypeDef *i2c);
void HAL_I2C_MemTxCpltCallback(I2C_HandleTypeDef *i2c);
void HAL_I2C_MemRxCpltCallback(I2C_HandleTypeDef *i2c);
void HAL_I2C_AbortCpltCallback(I2C_HandleTypeDef *i2c);
void HAL_I2C_ErrorCallback(I2C_HandleTypeDef *i2c);

#ifdef __cplusplus
}
#endif

#endif
