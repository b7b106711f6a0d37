/* Reads an LC709205F's voltage each second. Build: gaugerig cc --hal esp-idf -o my.so main.c */
#include "driver/i2c_master.h"
#include "esp_log.h"
#include "freertos/FreeRTOS.h"
#include "freertos/task.h"

#define ADDRESS 0x0B
#define TIMEOUT_MS 100

enum { CELL_VOLTAGE = 0x09, APA = 0x0B, POWER_MODE = 0x15 };
enum { APA_1000_MAH = 0x2D2D, OPERATIONAL = 1 };

static i2c_master_dev_handle_t gauge;

static uint8_t crc8(const uint8_t *bytes, size_t count) {
    uint8_t crc = 0;
    for (size_t i = 0; i < 8 * count; i++) {
        const bool feedback = (crc ^ bytes[i / 8] << i % 8) & 0x80;
        crc = (uint8_t)(crc << 1 ^ (feedback ? 0x07 : 0));
    }
    return crc;
}

static esp_err_t read_word(uint8_t command, unsigned *value) {
    uint8_t frame[6] = {ADDRESS << 1, command, ADDRESS << 1 | 1};
    const esp_err_t error = i2c_master_transmit_receive(gauge, &command, 1, frame + 3, 3, TIMEOUT_MS);
    if (error != ESP_OK) return error;
    if (crc8(frame, 5) != frame[5]) return ESP_ERR_INVALID_CRC;
    *value = frame[3] | (unsigned)frame[4] << 8;
    return ESP_OK;
}

static esp_err_t write_word(uint8_t command, uint16_t value) {
    uint8_t frame[5] = {ADDRESS << 1, command, (uint8_t)value, (uint8_t)(value >> 8)};
    frame[4] = crc8(frame, 4);
    return i2c_master_transmit(gauge, frame + 1, 4, TIMEOUT_MS);
}

void app_main(void) {
    const i2c_master_bus_config_t bus_config = {
        .i2c_port = I2C_NUM_0, .sda_io_num = GPIO_NUM_21, .scl_io_num = GPIO_NUM_22, .clk_source = I2C_CLK_SRC_DEFAULT};
    const i2c_device_config_t gauge_config = {.device_address = ADDRESS, .scl_speed_hz = 100000};
    i2c_master_bus_handle_t bus = NULL;
    ESP_ERROR_CHECK(i2c_new_master_bus(&bus_config, &bus));
    ESP_ERROR_CHECK(i2c_master_bus_add_device(bus, &gauge_config, &gauge));

    do vTaskDelay(pdMS_TO_TICKS(100));
    while (write_word(APA, APA_1000_MAH) != ESP_OK || write_word(POWER_MODE, OPERATIONAL) != ESP_OK);

    for (;;) {
        vTaskDelay(pdMS_TO_TICKS(1000));
        unsigned voltage_mv = 0;
        const esp_err_t error = read_word(CELL_VOLTAGE, &voltage_mv);
        if (error == ESP_OK) printf("voltage_mv=%u\n", voltage_mv);
        else ESP_LOGE("battery", "read failed: %s", esp_err_to_name(error));
    }
}
