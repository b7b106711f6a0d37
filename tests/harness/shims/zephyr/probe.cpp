/* Calls for tests/harness/shims/zephyr.lua to make. It is C++, to show that the headers work there. */
#include <zephyr/drivers/fuel_gauge.h>
#include <zephyr/drivers/gpio.h>
#include <zephyr/drivers/i2c.h>
#include <zephyr/drivers/sensor.h>
#include <zephyr/logging/log.h>
#include <zephyr/sys/byteorder.h>
#include <zephyr/sys/crc.h>
#include <zephyr/sys/reboot.h>

LOG_MODULE_REGISTER(probe);

BUILD_ASSERT(IS_ENABLED(CONFIG_I2C) && !IS_ENABLED(CONFIG_SPI));
BUILD_ASSERT(DT_NODE_HAS_STATUS(DT_ALIAS(battery), okay) && !DT_NODE_EXISTS(DT_ALIAS(led0)));
BUILD_ASSERT(FIELD_GET(GENMASK(7, 4), 0xA5) == 0xA && FIELD_PREP(GENMASK(7, 4), 0x13) == 0x30);
BUILD_ASSERT(DIV_ROUND_CLOSEST(-5, 2) == -3 && DIV_ROUND_CLOSEST(5, 3) == 2 && CLAMP(9, 1, 5) == 5);

static const struct i2c_dt_spec gauge = I2C_DT_SPEC_GET(DT_ALIAS(battery));
static const struct device *const gpio1 = DEVICE_DT_GET(DT_NODELABEL(gpio1));
static struct gpio_callback callback;
static K_SEM_DEFINE(edge_seen, 0, 1);

static void print_work(struct k_work *) { printk("work in_isr=%d\n", k_is_in_isr()); }
static K_WORK_DEFINE(work, print_work);
static K_WORK_DELAYABLE_DEFINE(later, print_work);

extern "C" {
uint8_t reply[3];
int interrupt_count;
static int disable_after;

static void on_pin(const struct device *port, struct gpio_callback *, gpio_port_pins_t pins) {
    if (pins == BIT(2) && ++interrupt_count == disable_after) gpio_pin_interrupt_configure(port, 2, GPIO_INT_DISABLE);
    k_sem_give(&edge_seen);
    k_work_submit(&work);
}

int read_voltage() { return i2c_burst_read_dt(&gauge, 0x09, reply, 3); }
int configure(uint32_t config) { return i2c_configure(gauge.bus, config); }
int recover() { return i2c_recover_bus(gauge.bus); }

int read_in_pieces(uint8_t last_flags) {
    uint8_t command = 0x09;
    struct i2c_msg msgs[] = {
        {&command, 1, I2C_MSG_WRITE}, {reply, 1, I2C_MSG_READ | I2C_MSG_RESTART}, {reply + 1, 2, last_flags}};
    return i2c_transfer_dt(&gauge, msgs, 3);
}

int burst_write(uint16_t address, uint8_t reg, uint16_t value, uint32_t count) {
    uint8_t frame[32] = {(uint8_t)(address << 1), reg};
    sys_put_le16(value, frame + 2);
    frame[4] = crc8(frame, 4, 0x07, 0, false);
    return i2c_burst_write(gauge.bus, address, reg, frame + 2, count);
}

int update_byte(uint8_t reg, uint8_t mask, uint8_t value) { return i2c_reg_update_byte_dt(&gauge, reg, mask, value); }

int sensor_mv() {
    const struct device *dev = DEVICE_DT_GET_ANY(test_sensor);
    struct sensor_value value = {};
    if (sensor_sample_fetch(dev) != 0 || sensor_channel_get(dev, SENSOR_CHAN_GAUGE_VOLTAGE, &value) != 0) return -1;
    return (int)sensor_value_to_milli(&value);
}

static int get_property(const struct device *, fuel_gauge_prop_t property, union fuel_gauge_prop_val *value) {
    value->voltage = 3700000;
    return property == FUEL_GAUGE_VOLTAGE ? 0 : -ENOTSUP;
}

void print_fuel_gauge() {
    const struct fuel_gauge_driver_api api = {get_property, nullptr, nullptr, nullptr};
    const struct device dev = {"gauge", nullptr, &api, nullptr, nullptr, nullptr};
    const fuel_gauge_prop_t properties[] = {FUEL_GAUGE_VOLTAGE, FUEL_GAUGE_CURRENT, FUEL_GAUGE_VOLTAGE};
    union fuel_gauge_prop_val values[3] = {};
    const int result = fuel_gauge_get_props(&dev, properties, values, 3);
    printk("gauge %d %d %d %d\n", result, values[0].voltage, values[2].voltage, fuel_gauge_battery_cutoff(&dev));
}

int pin_configure(gpio_pin_t pin, gpio_flags_t flags) { return gpio_pin_configure(gpio1, pin, flags); }
int pin_set(gpio_pin_t pin, int value) { return gpio_pin_set(gpio1, pin, value); }
int pin_get(gpio_pin_t pin) { return gpio_pin_get(gpio1, pin); }
int pin_toggle(gpio_pin_t pin) { return gpio_pin_toggle(gpio1, pin); }

int watch_alarm(gpio_flags_t flags, int limit) {
    const struct gpio_dt_spec alarm = GPIO_DT_SPEC_GET(DT_ALIAS(battery), alarm_gpios);
    disable_after = limit;
    gpio_pin_configure_dt(&alarm, GPIO_INPUT);
    gpio_init_callback(&callback, on_pin, BIT(2));
    gpio_add_callback_dt(&alarm, &callback);
    return gpio_pin_interrupt_configure_dt(&alarm, flags);
}

int remove_callback() { return gpio_remove_callback(gpio1, &callback); }
int take_ms(int ms) { return k_sem_take(&edge_seen, K_MSEC(ms)); }
unsigned lock() { return irq_lock(); }
void unlock(unsigned key) { irq_unlock(key); }
int sleep_ms(int ms) { return k_msleep(ms); }
int64_t uptime_ms() { return k_uptime_get(); }
int schedule_ms(int ms) { return k_work_schedule(&later, K_MSEC(ms)); }
int cancel() { return k_work_cancel_delayable(&later); }
int crc(const char *text, uint8_t polynomial, uint8_t initial, bool reversed) {
    return crc8((const uint8_t *)text, strlen(text), polynomial, initial, reversed);
}

void print_bytes() {
    uint8_t bytes[7];
    sys_put_be24(0x010203, bytes);
    sys_put_le32(0x07060504, bytes + 3);
    LOG_HEXDUMP_WRN(bytes, sizeof bytes, "bytes");
    printk("%x %x %d\n", sys_get_be16(bytes), sys_get_le24(bytes), sign_extend(0xFFE, 11));
}
}

int main() {
    printk("main first=%d broken=%d\n", device_get_binding("first") != nullptr,
           device_is_ready(DEVICE_DT_GET(DT_NODELABEL(broken))));
}
