/* Calls for tests/harness/shims/esp-idf.lua to make. It is C++, to show that the headers work there. */
#include <driver/i2c.h>
#include <driver/i2c_master.h>
#include <esp_check.h>
#include <esp_timer.h>
#include <rom/ets_sys.h>

static i2c_master_bus_handle_t bus;
static i2c_master_dev_handle_t device;
static QueueHandle_t edges;
static portMUX_TYPE lock = portMUX_INITIALIZER_UNLOCKED;
static const uint8_t cell_voltage = 0x09;

extern "C" {
uint8_t reply[3];
int interrupt_count;
static int disable_after;

int old_config(int port, int sda, int scl, uint32_t speed_hz) {
    i2c_config_t config = {};
    config.mode = I2C_MODE_MASTER;
    config.sda_io_num = sda;
    config.scl_io_num = scl;
    config.master.clk_speed = speed_hz;
    return i2c_param_config((i2c_port_t)port, &config);
}

int old_install() { return i2c_driver_install(I2C_NUM_0, I2C_MODE_MASTER, 0, 0, 0); }
int old_delete() { return i2c_driver_delete(I2C_NUM_0); }
int old_set_timeout(int cycles) { return i2c_set_timeout(I2C_NUM_0, cycles); }
int old_read(TickType_t ticks, size_t count) {
    return i2c_master_write_read_device(I2C_NUM_0, 0x0B, &cell_voltage, 1, reply, count, ticks);
}
int old_write(const uint8_t *bytes, size_t count) {
    return i2c_master_write_to_device(I2C_NUM_0, 0x0B, bytes, count, 10);
}

int link_read(int address, bool checks_ack) {
    i2c_cmd_handle_t link = i2c_cmd_link_create();
    i2c_master_start(link);
    i2c_master_write_byte(link, (uint8_t)(address << 1 | I2C_MASTER_WRITE), checks_ack);
    i2c_master_write(link, &cell_voltage, 1, checks_ack);
    i2c_master_start(link);
    i2c_master_write_byte(link, (uint8_t)(address << 1 | I2C_MASTER_READ), checks_ack);
    i2c_master_read(link, reply, 2, I2C_MASTER_ACK);
    i2c_master_read_byte(link, reply + 2, I2C_MASTER_NACK);
    i2c_master_stop(link);
    const esp_err_t error = i2c_master_cmd_begin(I2C_NUM_0, link, 10);
    i2c_cmd_link_delete(link);
    return error;
}

int fill_static_link(int count) {
    uint8_t buffer[I2C_LINK_RECOMMENDED_SIZE(1)];
    i2c_cmd_handle_t link = i2c_cmd_link_create_static(buffer, sizeof buffer);
    for (int i = 0; i < count; i++) ESP_RETURN_ON_ERROR(i2c_master_start(link), "probe", "full at %d", i);
    return ESP_OK;
}

int new_bus(int port, int sda) {
    i2c_master_bus_config_t config = {};
    config.i2c_port = port;
    config.sda_io_num = (gpio_num_t)sda;
    config.scl_io_num = GPIO_NUM_22;
    return i2c_new_master_bus(&config, &bus);
}

int new_device(uint16_t address, uint32_t speed_hz, uint32_t wait_us, bool ignores_ack) {
    if (device) i2c_master_bus_rm_device(device);
    device = nullptr;
    const i2c_device_config_t config = {I2C_ADDR_BIT_LEN_7, address, speed_hz, wait_us, {ignores_ack}};
    return i2c_master_bus_add_device(bus, &config, &device);
}

int new_read(int timeout_ms, size_t count) {
    return i2c_master_transmit_receive(device, &cell_voltage, 1, reply, count, timeout_ms);
}
int new_receive() { return i2c_master_receive(device, reply, 3, -1); }
int new_probe(uint16_t address) { return i2c_master_probe(bus, address, 100); }

int pin_config(int pin, gpio_mode_t mode, gpio_pullup_t pull_up, gpio_int_type_t type) {
    const gpio_config_t config = {BIT64(pin), mode, pull_up, GPIO_PULLDOWN_DISABLE, type};
    return gpio_config(&config);
}

static void IRAM_ATTR on_pin(void *argument) {
    if (++interrupt_count == disable_after) gpio_intr_disable(*(gpio_num_t *)argument);
    xQueueSendFromISR(edges, &interrupt_count, nullptr);
}

int watch(int limit) {
    static gpio_num_t pin = GPIO_NUM_4;
    disable_after = limit;
    return gpio_isr_handler_add(pin, on_pin, &pin);
}

int receive(TickType_t ticks) {
    int count = 0;
    return xQueueReceive(edges, &count, ticks) ? count : -1;
}

void enter() { portENTER_CRITICAL(&lock); }
void leave() { portEXIT_CRITICAL(&lock); }

void print_mutexes() {
    SemaphoreHandle_t plain = xSemaphoreCreateMutex(), nested = xSemaphoreCreateRecursiveMutex();
    const BaseType_t results[] = {
        xSemaphoreTake(plain, 0),        xSemaphoreTake(plain, 5),           xSemaphoreGive(plain),
        xSemaphoreGive(plain),           xSemaphoreTakeRecursive(nested, 0), xSemaphoreTakeRecursive(nested, 0),
        xSemaphoreGiveRecursive(nested), xSemaphoreGiveRecursive(nested),    xSemaphoreGiveRecursive(nested)};
    for (const BaseType_t result : results) printf("%d", result);
    vSemaphoreDelete(plain);
    vSemaphoreDelete(nested);
}

void work_in_periods() {
    TickType_t wake_tick = xTaskGetTickCount();
    for (int i = 0; i < 3; i++) {
        ets_delay_us(25000);
        vTaskDelayUntil(&wake_tick, 10);
    }
}

void print_logs() {
    esp_log_level_set("quiet", ESP_LOG_ERROR);
    ESP_LOGW("quiet", "hidden");
    ESP_LOGD("loud", "hidden");
    ESP_LOGW("loud", "%s", esp_err_to_name(ESP_ERR_INVALID_CRC));
    ESP_LOG_BUFFER_HEX("loud", "\x01\xAB", 2);
}

void check(esp_err_t error) { ESP_ERROR_CHECK(error); }

static void task(void *name) {
    printf("%s runs\n", (const char *)name);
    vTaskDelay(1);
    vTaskDelete(nullptr);
}

void app_main() {
    edges = xQueueCreate(2, sizeof(int));
    xTaskCreate(task, "one", 2048, (void *)"one", 5, nullptr);
    xTaskCreate(task, "two", 2048, (void *)"two", 5, nullptr);
}
}
