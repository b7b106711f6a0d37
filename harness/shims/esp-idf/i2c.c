/* The old driver: ports and command links. */
#include "i2c_controller.h"

#include <driver/i2c.h>

#define MAX_SPEED_HZ (APB_CLK_FREQ / 20)

static struct port {
    bool is_installed;
    uint32_t speed_hz;
    int timeout_cycles;
} ports[I2C_NUM_MAX];

struct link {
    gr_esp_command *commands;
    uint32_t count, capacity;
    bool is_static;
};

_Static_assert(sizeof(struct link) <= I2C_INTERNAL_STRUCT_SIZE && sizeof(gr_esp_command) <= I2C_INTERNAL_STRUCT_SIZE,
               "a static link must fit in its recommended size");

static bool is_port(i2c_port_t port) { return (unsigned)port < I2C_NUM_MAX; }

static bool is_bus_pin(int pin) { return pin < 0 || GPIO_IS_VALID_OUTPUT_GPIO(pin); }

esp_err_t i2c_param_config(i2c_port_t port, const i2c_config_t *config) {
    if (!is_port(port) || !config || config->mode >= I2C_MODE_MAX) return ESP_ERR_INVALID_ARG;
    if (config->mode == I2C_MODE_SLAVE) return ESP_ERR_NOT_SUPPORTED;
    const uint32_t speed_hz = config->master.clk_speed;
    if (speed_hz == 0 || speed_hz > MAX_SPEED_HZ) return ESP_ERR_INVALID_ARG;
    if (!is_bus_pin(config->sda_io_num) || !is_bus_pin(config->scl_io_num) || config->sda_io_num == config->scl_io_num)
        return ESP_ERR_INVALID_ARG;
    ports[port].speed_hz = speed_hz;
    /* Setting the speed also sets the time-out, to 20 half periods of SCL. */
    ports[port].timeout_cycles = (int)(APB_CLK_FREQ / speed_hz / 2 * 20 & I2C_TIME_OUT_REG_V);
    return ESP_OK;
}

esp_err_t i2c_driver_install(i2c_port_t port, i2c_mode_t mode, size_t rx_size, size_t tx_size, int flags) {
    (void)rx_size;
    (void)tx_size;
    (void)flags;
    if (!is_port(port)) return ESP_ERR_INVALID_ARG;
    if (mode != I2C_MODE_MASTER) return ESP_ERR_NOT_SUPPORTED;
    if (ports[port].is_installed) return ESP_FAIL;
    ports[port].is_installed = true;
    return ESP_OK;
}

esp_err_t i2c_driver_delete(i2c_port_t port) {
    if (!is_port(port)) return ESP_ERR_INVALID_ARG;
    if (!ports[port].is_installed) return ESP_FAIL;
    ports[port] = (struct port){0};
    return ESP_OK;
}

esp_err_t i2c_set_timeout(i2c_port_t port, int apb_cycles) {
    if (!is_port(port) || apb_cycles <= 0 || apb_cycles > I2C_TIME_OUT_REG_V) return ESP_ERR_INVALID_ARG;
    ports[port].timeout_cycles = apb_cycles;
    return ESP_OK;
}

esp_err_t i2c_get_timeout(i2c_port_t port, int *apb_cycles) {
    if (!is_port(port) || !apb_cycles) return ESP_ERR_INVALID_ARG;
    *apb_cycles = ports[port].timeout_cycles;
    return ESP_OK;
}

i2c_cmd_handle_t i2c_cmd_link_create(void) { return calloc(1, sizeof(struct link)); }

i2c_cmd_handle_t i2c_cmd_link_create_static(uint8_t *buffer, uint32_t size) {
    const size_t padding = -(uintptr_t)buffer % _Alignof(struct link);
    if (!buffer || size <= padding + sizeof(struct link)) return NULL;
    struct link *link = (void *)(buffer + padding);
    const size_t capacity = (size - padding - sizeof *link) / sizeof(gr_esp_command);
    *link = (struct link){(void *)(link + 1), 0, (uint32_t)capacity, true};
    return link;
}

void i2c_cmd_link_delete(i2c_cmd_handle_t handle) {
    struct link *link = handle;
    if (!link || link->is_static) return;
    free(link->commands);
    free(link);
}

/* The caller owns the memory. */
void i2c_cmd_link_delete_static(i2c_cmd_handle_t handle) { (void)handle; }

static esp_err_t append(struct link *link, gr_esp_command command) {
    if (!link) return ESP_ERR_INVALID_ARG;
    if (link->count == link->capacity) {
        const uint32_t capacity = 2 * link->capacity + 8;
        gr_esp_command *commands = link->is_static ? NULL : realloc(link->commands, capacity * sizeof command);
        if (!commands) return ESP_ERR_NO_MEM;
        link->commands = commands;
        link->capacity = capacity;
    }
    link->commands[link->count++] = command;
    return ESP_OK;
}

esp_err_t i2c_master_start(i2c_cmd_handle_t handle) { return append(handle, (gr_esp_command){.kind = GR_ESP_START}); }

esp_err_t i2c_master_stop(i2c_cmd_handle_t handle) { return append(handle, (gr_esp_command){.kind = GR_ESP_STOP}); }

esp_err_t i2c_master_write_byte(i2c_cmd_handle_t handle, uint8_t byte, bool checks_ack) {
    return append(handle, (gr_esp_command){GR_ESP_WRITE, checks_ack, byte, NULL, 1});
}

/* As on the target, one byte is copied now, but more are read from the caller's buffer when the link runs. */
esp_err_t i2c_master_write(i2c_cmd_handle_t handle, const uint8_t *bytes, size_t count, bool checks_ack) {
    if (!bytes) return ESP_ERR_INVALID_ARG;
    if (count == 1) return i2c_master_write_byte(handle, *bytes, checks_ack);
    return append(handle, (gr_esp_command){GR_ESP_WRITE, checks_ack, 0, (uint8_t *)bytes, count});
}

esp_err_t i2c_master_read(i2c_cmd_handle_t handle, uint8_t *bytes, size_t count, i2c_ack_type_t ack) {
    if (!bytes || count == 0 || ack >= I2C_MASTER_ACK_MAX) return ESP_ERR_INVALID_ARG;
    return append(handle, (gr_esp_command){.kind = GR_ESP_READ, .bytes = bytes, .count = count});
}

esp_err_t i2c_master_read_byte(i2c_cmd_handle_t handle, uint8_t *byte, i2c_ack_type_t ack) {
    return i2c_master_read(handle, byte, 1, ack);
}

static esp_err_t get_timing(i2c_port_t port, gr_esp_timing *timing) {
    if (!is_port(port)) return ESP_ERR_INVALID_ARG;
    if (!ports[port].is_installed || ports[port].speed_hz == 0) return ESP_ERR_INVALID_STATE;
    const uint32_t limit_us = (uint32_t)ports[port].timeout_cycles / GR_ESP_APB_CYCLES_PER_US;
    *timing = (gr_esp_timing){ports[port].speed_hz, limit_us > 0 ? limit_us : 1};
    return ESP_OK;
}

esp_err_t i2c_master_cmd_begin(i2c_port_t port, i2c_cmd_handle_t handle, TickType_t ticks) {
    const struct link *link = handle;
    gr_esp_timing timing = {0};
    const esp_err_t error = get_timing(port, &timing);
    if (error != ESP_OK) return error;
    return link ? gr_esp_i2c_run(timing, link->commands, link->count, ticks) : ESP_ERR_INVALID_ARG;
}

static esp_err_t run(i2c_port_t port, gr_esp_transfer transfer, TickType_t ticks) {
    gr_esp_timing timing = {0};
    const esp_err_t error = get_timing(port, &timing);
    return error != ESP_OK ? error : gr_esp_i2c_transfer(timing, transfer, ticks);
}

esp_err_t i2c_master_write_to_device(i2c_port_t port, uint8_t address, const uint8_t *tx, size_t tx_count,
                                     TickType_t ticks) {
    if (!tx) return ESP_ERR_INVALID_ARG;
    return run(port, (gr_esp_transfer){address, true, tx, tx_count, NULL, 0}, ticks);
}

esp_err_t i2c_master_read_from_device(i2c_port_t port, uint8_t address, uint8_t *rx, size_t rx_count,
                                      TickType_t ticks) {
    if (!rx || rx_count == 0) return ESP_ERR_INVALID_ARG;
    return run(port, (gr_esp_transfer){address, true, NULL, 0, rx, rx_count}, ticks);
}

esp_err_t i2c_master_write_read_device(i2c_port_t port, uint8_t address, const uint8_t *tx, size_t tx_count,
                                       uint8_t *rx, size_t rx_count, TickType_t ticks) {
    if (!tx || !rx || rx_count == 0) return ESP_ERR_INVALID_ARG;
    return run(port, (gr_esp_transfer){address, true, tx, tx_count, rx, rx_count}, ticks);
}
