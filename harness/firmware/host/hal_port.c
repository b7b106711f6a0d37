/* shims/gaugerig_hal.h. As with port.c, a call from outside firmware does nothing. */
#include "shims/gaugerig_hal.h"

#include "bus/stream.h"
#include "firmware/cpu.h"
#include "firmware/host/port.h"
#include "firmware/host/print_stream.h"

int gr_hal_i2c_write(unsigned address, const uint8_t *bytes, size_t count, bool stop) {
    gr_firmware *firmware = gr_port_enter();
    if (!firmware) return GR_I2C_BUS_STUCK;
    gr_port_check_buffer(bytes, count, false);
    return gr_port_finish_bus_call(
        firmware, gr_stream_write_message(&firmware->controller, address & GR_I2C_MAX_ADDRESS, bytes, count, stop));
}

int gr_hal_i2c_read(unsigned address, uint8_t *bytes, size_t count, bool stop) {
    gr_firmware *firmware = gr_port_enter();
    if (!firmware) return GR_I2C_BUS_STUCK;
    gr_port_check_buffer(bytes, count, true);
    return gr_port_finish_bus_call(
        firmware, gr_stream_read_message(&firmware->controller, address & GR_I2C_MAX_ADDRESS, bytes, count, stop));
}

static int send(int (*step)(gr_controller *controller, uint8_t byte), uint8_t byte) {
    gr_firmware *firmware = gr_port_enter();
    return firmware ? gr_port_finish_bus_call(firmware, step(&firmware->controller, byte)) : GR_I2C_BUS_STUCK;
}

int gr_hal_i2c_start(uint8_t address_byte) { return send(gr_stream_start, address_byte); }

int gr_hal_i2c_write_byte(uint8_t byte) { return send(gr_stream_write, byte); }

int gr_hal_i2c_read_byte(uint8_t *byte) {
    gr_firmware *firmware = gr_port_enter();
    return firmware ? gr_port_finish_bus_call(firmware, gr_stream_read(&firmware->controller, byte)) : GR_I2C_BUS_STUCK;
}

int gr_hal_i2c_stop(void) {
    gr_firmware *firmware = gr_port_enter();
    return firmware ? gr_port_finish_bus_call(firmware, gr_stream_stop(&firmware->controller)) : GR_I2C_BUS_STUCK;
}

void gr_hal_i2c_wait_for_sda(bool waits) {
    gr_firmware *firmware = gr_running_firmware;
    if (firmware) firmware->controller.waits_for_sda = waits;
}

static bool is_high(bool of_scl) {
    const gr_firmware *firmware = gr_running_firmware;
    if (!firmware) return true;
    const gr_bus *bus = &firmware->rig->bus;
    gr_delay_us(0);
    return !gr_bus_is_held(bus, of_scl ? &bus->scl : &bus->sda);
}

bool gr_hal_i2c_sda(void) { return is_high(false); }

bool gr_hal_i2c_scl(void) { return is_high(true); }

void gr_hal_pin_release(unsigned pin, bool pull_up) {
    gr_firmware *firmware = gr_port_enter();
    if (!firmware) return;
    gr_gpio_release(gr_port_line(firmware, __func__, pin), pull_up);
    gr_firmware_enter_own_code(firmware);
}

void gr_hal_print_byte(uint8_t byte) {
    gr_firmware *firmware = gr_port_enter();
    if (!firmware) return;
    gr_output_append(&firmware->output, (const char *)&byte, 1);
    gr_print_limit(firmware, 1);
    gr_firmware_enter_own_code(firmware);
}
