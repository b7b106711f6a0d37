/* Has no main. stm32.lua calls these, and looks at the globals. */
#include <string.h>

#include "i2c.h"

#define GAUGE (0x0B << 1)
#define CELL_VOLTAGE 0x09

I2C_HandleTypeDef hi2c1 = {.Instance = I2C1};
static UART_HandleTypeDef uart = {.Instance = USART2, .Init.BaudRate = 9600};
static uint8_t command = CELL_VOLTAGE;
static int depth;

uint8_t reply[3];
char events[64];
int chain_count, deepest, rising_count, falling_count, exti_pins;

static void note(const char *event) { strncat(events, event, sizeof events - strlen(events) - 1); }

HAL_StatusTypeDef init(uint32_t speed_hz) {
    hi2c1.Init.ClockSpeed = speed_hz;
    return HAL_I2C_Init(&hi2c1);
}

HAL_StatusTypeDef deinit(void) { return HAL_I2C_DeInit(&hi2c1); }
HAL_StatusTypeDef init_null(void) { return HAL_I2C_Init(NULL); }
HAL_I2C_StateTypeDef state(void) { return HAL_I2C_GetState(&hi2c1); }
uint32_t error_code(void) { return HAL_I2C_GetError(&hi2c1); }
HAL_StatusTypeDef ready(uint16_t address, uint32_t trials) {
    return HAL_I2C_IsDeviceReady(&hi2c1, address, trials, 10);
}
HAL_StatusTypeDef transmit(uint8_t *bytes, uint16_t size) {
    return HAL_I2C_Master_Transmit(&hi2c1, GAUGE, bytes, size, 100);
}
HAL_StatusTypeDef receive(uint16_t address) { return HAL_I2C_Master_Receive(&hi2c1, address, reply, 3, 100); }
HAL_StatusTypeDef mem_read(uint32_t timeout_ms) {
    return HAL_I2C_Mem_Read(&hi2c1, GAUGE, command, 1, reply, 3, timeout_ms);
}
HAL_StatusTypeDef mem_read_null(void) { return HAL_I2C_Mem_Read(&hi2c1, GAUGE, command, 1, NULL, 3, 100); }

HAL_StatusTypeDef mem_write(uint16_t at, uint16_t at_size, uint8_t *bytes, uint16_t size) {
    return HAL_I2C_Mem_Write(&hi2c1, GAUGE, at, at_size, bytes, size, 100);
}

HAL_StatusTypeDef mem_read_it(void) {
    return HAL_I2C_Mem_Read_IT(&hi2c1, GAUGE, command, I2C_MEMADD_SIZE_8BIT, reply, 3);
}
HAL_StatusTypeDef mem_write_dma(uint16_t at, uint8_t *bytes) {
    return HAL_I2C_Mem_Write_DMA(&hi2c1, GAUGE, at, 1, bytes, 3);
}
HAL_StatusTypeDef transmit_it(uint16_t address) { return HAL_I2C_Master_Transmit_IT(&hi2c1, address, &command, 1); }
HAL_StatusTypeDef receive_it(uint16_t address) { return HAL_I2C_Master_Receive_IT(&hi2c1, address, reply, 3); }
HAL_StatusTypeDef abort_it(void) { return HAL_I2C_Master_Abort_IT(&hi2c1, GAUGE); }

int read_in_frames(void) {
    return HAL_I2C_Master_Seq_Transmit_IT(&hi2c1, GAUGE, &command, 1, I2C_FIRST_FRAME) ||
           HAL_I2C_Master_Seq_Receive_IT(&hi2c1, GAUGE, reply, 1, I2C_NEXT_FRAME) ||
           HAL_I2C_Master_Seq_Receive_IT(&hi2c1, GAUGE, reply + 1, 2, I2C_LAST_FRAME);
}

HAL_StatusTypeDef chain(int count) {
    chain_count = count;
    return mem_read_it();
}

void HAL_I2C_MemRxCpltCallback(I2C_HandleTypeDef *i2c) {
    (void)i2c;
    if (++depth > deepest) deepest = depth;
    note("mem_rx ");
    if (--chain_count > 0) mem_read_it();
    depth--;
}

#define NOTE(callback, event)                                                                                          \
    void callback(I2C_HandleTypeDef *i2c) { note(i2c == &hi2c1 ? event " " : "stranger "); }

NOTE(HAL_I2C_MemTxCpltCallback, "mem_tx")
NOTE(HAL_I2C_MasterTxCpltCallback, "tx")
NOTE(HAL_I2C_MasterRxCpltCallback, "rx")
NOTE(HAL_I2C_ErrorCallback, "error")
NOTE(HAL_I2C_AbortCpltCallback, "abort")
NOTE(HAL_I2C_MspDeInit, "msp_deinit")

static GPIO_TypeDef *port_of(char letter) { return letter == 'A' ? GPIOA : letter == 'B' ? GPIOB : GPIOC; }

void pin_init(const char *port, uint32_t pins, uint32_t mode, uint32_t pull) {
    HAL_GPIO_Init(port_of(*port), &(GPIO_InitTypeDef){.Pin = pins, .Mode = mode, .Pull = pull});
}

void pin_deinit(const char *port, uint16_t pins) { HAL_GPIO_DeInit(port_of(*port), pins); }
void pin_write(const char *port, uint16_t pins, GPIO_PinState level) { HAL_GPIO_WritePin(port_of(*port), pins, level); }
void pin_toggle(const char *port, uint16_t pins) { HAL_GPIO_TogglePin(port_of(*port), pins); }
GPIO_PinState pin_read(const char *port, uint16_t pins) { return HAL_GPIO_ReadPin(port_of(*port), pins); }

void HAL_GPIO_EXTI_Callback(uint16_t pin) { exti_pins |= pin; }
void HAL_GPIO_EXTI_Rising_Callback(uint16_t pin) { rising_count += pin != 0; }
void HAL_GPIO_EXTI_Falling_Callback(uint16_t pin) { falling_count += pin != 0; }

/* Returns how many clocks it took. */
int free_bus(void) {
    int count = 0;
    HAL_GPIO_WritePin(GPIOB, GPIO_PIN_6, GPIO_PIN_SET);
    pin_init("B", GPIO_PIN_6, GPIO_MODE_OUTPUT_OD, GPIO_NOPULL);
    for (; count < 20 && !HAL_GPIO_ReadPin(GPIOB, GPIO_PIN_7); count++) {
        HAL_GPIO_WritePin(GPIOB, GPIO_PIN_6, GPIO_PIN_RESET);
        HAL_GPIO_WritePin(GPIOB, GPIO_PIN_6, GPIO_PIN_SET);
    }
    return count;
}

uint32_t ticks_in_delay(uint32_t delay_ms) {
    const uint32_t start_ms = HAL_GetTick();
    HAL_Delay(delay_ms);
    return HAL_GetTick() - start_ms;
}

HAL_StatusTypeDef uart_init(void) { return HAL_UART_Init(&uart); }
HAL_StatusTypeDef print(const char *text, uint32_t timeout_ms) {
    return HAL_UART_Transmit(&uart, (const uint8_t *)text, (uint16_t)strlen(text), timeout_ms);
}
