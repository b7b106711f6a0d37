/* The ESP32's I2C controller, which both drivers feed with a list of commands. */
#ifndef GAUGERIG_ESP_IDF_I2C_CONTROLLER_H
#define GAUGERIG_ESP_IDF_I2C_CONTROLLER_H

#include "shim.h"

#include <soc/clk_tree_defs.h>
#include <soc/i2c_reg.h>

#define GR_ESP_APB_CYCLES_PER_US (APB_CLK_FREQ / 1000000)

typedef struct {
    enum { GR_ESP_START, GR_ESP_WRITE, GR_ESP_READ, GR_ESP_STOP } kind;
    bool checks_ack;
    uint8_t byte; /* what a write sends if bytes is NULL */
    uint8_t *bytes;
    size_t count;
} gr_esp_command;

typedef struct {
    uint32_t speed_hz;
    uint32_t stretch_limit_us;
} gr_esp_timing;

/* Returns ESP_OK, ESP_FAIL for a NACK, or ESP_ERR_TIMEOUT for anything else, after which it has cleared the bus. */
esp_err_t gr_esp_i2c_run(gr_esp_timing timing, const gr_esp_command *commands, size_t count, TickType_t ticks);

/* Writes if tx is given, and then reads if rx is. With neither it sends only the address. */
typedef struct {
    uint8_t address;
    bool checks_ack;
    const uint8_t *tx;
    size_t tx_count;
    uint8_t *rx;
    size_t rx_count;
} gr_esp_transfer;

esp_err_t gr_esp_i2c_transfer(gr_esp_timing timing, gr_esp_transfer transfer, TickType_t ticks);

void gr_esp_i2c_clear_bus(void);

#endif
