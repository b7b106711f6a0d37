/* Reads an LC709205F's voltage each second through the STM32 HAL. */
#include <stdbool.h>
#include <stdio.h>

#include "stm32f4xx_hal.h"

#define ADDRESS (0x0B << 1)
#define TIMEOUT_MS 100

enum { CELL_VOLTAGE = 0x09, APA = 0x0B, POWER_MODE = 0x15 };

static I2C_HandleTypeDef hi2c1 = {.Instance = I2C1,
                                  .Init = {.ClockSpeed = 100000, .AddressingMode = I2C_ADDRESSINGMODE_7BIT}};

static uint8_t crc8(const uint8_t *bytes, size_t count) {
    uint8_t crc = 0;
    for (size_t i = 0; i < count; i++) {
        crc ^= bytes[i];
        for (int bit = 0; bit < 8; bit++) crc = (uint8_t)(crc << 1 ^ (crc & 0x80 ? 0x07 : 0));
    }
    return crc;
}

static bool read_word(uint8_t command, unsigned *value) {
    uint8_t frame[6] = {ADDRESS, command, ADDRESS | 1};
    if (HAL_I2C_Mem_Read(&hi2c1, ADDRESS, command, I2C_MEMADD_SIZE_8BIT, frame + 3, 3, TIMEOUT_MS) != HAL_OK)
        return false;
    *value = frame[3] | (unsigned)frame[4] << 8;
    return crc8(frame, 5) == frame[5];
}

static bool write_word(uint8_t command, uint16_t value) {
    uint8_t frame[5] = {ADDRESS, command, (uint8_t)value, (uint8_t)(value >> 8)};
    frame[4] = crc8(frame, 4);
    return HAL_I2C_Master_Transmit(&hi2c1, ADDRESS, frame + 1, 4, TIMEOUT_MS) == HAL_OK;
}

int main(void) {
    HAL_Init();
    HAL_I2C_Init(&hi2c1);
    do {
        HAL_Delay(100);
    } while (!write_word(APA, 0x2D2D) || !write_word(POWER_MODE, 1)); /* 1000 mAh; operational */

    for (;;) {
        unsigned voltage_mv = 0;
        HAL_Delay(1000);
        if (read_word(CELL_VOLTAGE, &voltage_mv)) printf("voltage_mv=%u\n", voltage_mv);
    }
}
