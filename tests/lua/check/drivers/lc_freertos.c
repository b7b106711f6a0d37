/* ESP-IDF: a task polls the gauge and queues readings for a task that logs them. ONE_TASK logs in the polling task. */
#include <stdbool.h>

#include "driver/i2c_master.h"
#include "esp_log.h"
#include "freertos/FreeRTOS.h"
#include "freertos/queue.h"
#include "freertos/semphr.h"
#include "freertos/task.h"

static i2c_master_dev_handle_t device;
static QueueHandle_t readings;
static SemaphoreHandle_t lock;

static bool transfer(const uint8_t *tx, size_t tx_len, uint8_t *rx, size_t rx_len) {
    if (xSemaphoreTake(lock, pdMS_TO_TICKS(100)) != pdTRUE) return false;
    esp_err_t error = rx_len ? i2c_master_transmit_receive(device, tx, tx_len, rx, rx_len, 100)
                             : i2c_master_transmit(device, tx, tx_len, 100);
#ifdef BUG_MUTEX_LEAK
    if (error != ESP_OK) return false;
#endif
    xSemaphoreGive(lock);
    return error == ESP_OK;
}
#define LC_TRANSFER transfer
#include "lc.h"

static void gauge_task(void *unused) {
    (void)unused;
    for (;; vTaskDelay(pdMS_TO_TICKS(1000))) {
        uint16_t mv = 0;
        bool ok = lc_ready() && lc_read(VOLT, &mv);
#ifdef BUG_ZERO_ON_ERROR
        ok = true;
#endif
#ifdef ONE_TASK
        if (ok) ESP_LOGI("battery", "%u mV", mv);
#else
        if (ok) xQueueSend(readings, &mv, 0);
#endif
    }
}

static void log_task(void *unused) {
    (void)unused;
    for (uint16_t mv;;)
        if (xQueueReceive(readings, &mv, portMAX_DELAY) == pdTRUE) ESP_LOGI("battery", "%u mV", mv);
}

void app_main(void) {
    i2c_master_bus_handle_t bus;
    i2c_master_bus_config_t bus_config = {
        .i2c_port = 0, .sda_io_num = 21, .scl_io_num = 22, .clk_source = I2C_CLK_SRC_DEFAULT};
    i2c_device_config_t config = {.device_address = LC, .scl_speed_hz = 100000, .scl_wait_us = 13000};
    ESP_ERROR_CHECK(i2c_new_master_bus(&bus_config, &bus));
    ESP_ERROR_CHECK(i2c_master_bus_add_device(bus, &config, &device));
    readings = xQueueCreate(4, sizeof(uint16_t));
    lock = xSemaphoreCreateMutex();
    xTaskCreate(gauge_task, "gauge", 4096, NULL, 5, NULL);
#ifndef ONE_TASK
    xTaskCreate(log_task, "log", 4096, NULL, 3, NULL);
#endif
}
