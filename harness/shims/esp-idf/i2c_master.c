/* The new driver: buses and devices. */
#include "i2c_controller.h"

#include <driver/i2c_master.h>

#define DEFAULT_STRETCH_LIMIT_US 2000U
#define MAX_STRETCH_LIMIT_US ((uint32_t)I2C_TIME_OUT_REG_V / GR_ESP_APB_CYCLES_PER_US)
#define PROBE_SPEED_HZ 100000U

struct i2c_master_bus_t {
    bool is_taken;
};

struct i2c_master_dev_t {
    gr_esp_timing timing;
    uint8_t address;
    bool checks_ack;
};

static struct i2c_master_bus_t buses[I2C_NUM_MAX];

esp_err_t i2c_new_master_bus(const i2c_master_bus_config_t *config, i2c_master_bus_handle_t *handle) {
    if (!config || !handle || config->i2c_port < -1 || config->i2c_port >= I2C_NUM_MAX) return ESP_ERR_INVALID_ARG;
    if (!GPIO_IS_VALID_OUTPUT_GPIO(config->sda_io_num) || !GPIO_IS_VALID_OUTPUT_GPIO(config->scl_io_num))
        return ESP_ERR_INVALID_ARG;
    if (config->trans_queue_depth > 0) return ESP_ERR_NOT_SUPPORTED;

    const bool takes_any = config->i2c_port == -1;
    for (int port = 0; port < I2C_NUM_MAX; port++) {
        if (buses[port].is_taken || !(takes_any || port == config->i2c_port)) continue;
        buses[port].is_taken = true;
        *handle = &buses[port];
        return ESP_OK;
    }
    return takes_any ? ESP_ERR_NOT_FOUND : ESP_ERR_INVALID_STATE;
}

esp_err_t i2c_del_master_bus(i2c_master_bus_handle_t bus) {
    if (!bus) return ESP_ERR_INVALID_ARG;
    bus->is_taken = false;
    return ESP_OK;
}

esp_err_t i2c_master_get_bus_handle(i2c_port_num_t port, i2c_master_bus_handle_t *handle) {
    if (port < 0 || port >= I2C_NUM_MAX || !handle) return ESP_ERR_INVALID_ARG;
    if (!buses[port].is_taken) return ESP_ERR_INVALID_STATE;
    *handle = &buses[port];
    return ESP_OK;
}

esp_err_t i2c_master_bus_reset(i2c_master_bus_handle_t bus) {
    if (!bus) return ESP_ERR_INVALID_ARG;
    gr_esp_i2c_clear_bus();
    return ESP_OK;
}

esp_err_t i2c_master_bus_add_device(i2c_master_bus_handle_t bus, const i2c_device_config_t *config,
                                    i2c_master_dev_handle_t *handle) {
    if (!bus || !config || !handle || config->scl_speed_hz == 0) return ESP_ERR_INVALID_ARG;
    if (config->dev_addr_length != I2C_ADDR_BIT_LEN_7) return ESP_ERR_NOT_SUPPORTED;
    i2c_master_dev_handle_t device = malloc(sizeof *device);
    if (!device) return ESP_ERR_NO_MEM;
    const uint32_t limit_us = config->scl_wait_us ? config->scl_wait_us : DEFAULT_STRETCH_LIMIT_US;
    device->timing =
        (gr_esp_timing){config->scl_speed_hz, limit_us < MAX_STRETCH_LIMIT_US ? limit_us : MAX_STRETCH_LIMIT_US};
    device->address = (uint8_t)config->device_address;
    device->checks_ack = !config->flags.disable_ack_check;
    *handle = device;
    return ESP_OK;
}

esp_err_t i2c_master_bus_rm_device(i2c_master_dev_handle_t device) {
    if (!device) return ESP_ERR_INVALID_ARG;
    free(device);
    return ESP_OK;
}

static TickType_t ticks_in(int timeout_ms) { return timeout_ms == -1 ? portMAX_DELAY : pdMS_TO_TICKS(timeout_ms); }

esp_err_t i2c_master_probe(i2c_master_bus_handle_t bus, uint16_t address, int timeout_ms) {
    if (!bus) return ESP_ERR_INVALID_ARG;
    const gr_esp_timing timing = {PROBE_SPEED_HZ, DEFAULT_STRETCH_LIMIT_US};
    const gr_esp_transfer transfer = {.address = (uint8_t)address, .checks_ack = true};
    const esp_err_t error = gr_esp_i2c_transfer(timing, transfer, ticks_in(timeout_ms));
    return error == ESP_FAIL ? ESP_ERR_NOT_FOUND : error;
}

/* This driver does not tell a NACK from a time-out. */
static esp_err_t run(i2c_master_dev_handle_t device, gr_esp_transfer transfer, int timeout_ms) {
    if (!device) return ESP_ERR_INVALID_ARG;
    transfer.address = device->address;
    transfer.checks_ack = device->checks_ack;
    return gr_esp_i2c_transfer(device->timing, transfer, ticks_in(timeout_ms)) == ESP_OK ? ESP_OK
                                                                                         : ESP_ERR_INVALID_STATE;
}

esp_err_t i2c_master_transmit(i2c_master_dev_handle_t device, const uint8_t *tx, size_t tx_count, int timeout_ms) {
    if (!tx || tx_count == 0) return ESP_ERR_INVALID_ARG;
    return run(device, (gr_esp_transfer){.tx = tx, .tx_count = tx_count}, timeout_ms);
}

esp_err_t i2c_master_receive(i2c_master_dev_handle_t device, uint8_t *rx, size_t rx_count, int timeout_ms) {
    if (!rx || rx_count == 0) return ESP_ERR_INVALID_ARG;
    return run(device, (gr_esp_transfer){.rx = rx, .rx_count = rx_count}, timeout_ms);
}

esp_err_t i2c_master_transmit_receive(i2c_master_dev_handle_t device, const uint8_t *tx, size_t tx_count, uint8_t *rx,
                                      size_t rx_count, int timeout_ms) {
    if (!tx || tx_count == 0 || !rx || rx_count == 0) return ESP_ERR_INVALID_ARG;
    return run(device, (gr_esp_transfer){.tx = tx, .tx_count = tx_count, .rx = rx, .rx_count = rx_count}, timeout_ms);
}
