/* <gaugerig/port.h>. A destructor can call it while no firmware runs; each call then does nothing. */
#include "firmware/host/port.h"

#include <pthread.h>
#include <unistd.h>

#include "bus/mmio.h"
#include "firmware/cpu.h"
#include "firmware/guard.h"
#include "firmware/host/heap.h"
#include "firmware/rules.h"
#include "firmware/sanitizer.h"

#define PATROL_US_PER_BLOCK 100
#define PATROL_BLOCKS 64

/* The rig runs one thing at a time. Another thread is held here for good, and the first one reports it. */
static void refuse_other_threads(gr_firmware *firmware) {
    if (!firmware->thread) return;
    if (!pthread_equal(pthread_self(), firmware->thread)) {
        firmware->has_other_thread = true;
        for (;;) pause();
    }
    if (!firmware->has_other_thread) return;
    gr_text_add(&firmware->failure, "called gaugerig from a second thread, and gaugerig runs only one");
    gr_firmware_halt(firmware, GR_FIRMWARE_FAILED);
}

gr_firmware *gr_port_enter(void) {
    gr_firmware *firmware = gr_running_firmware;
    if (!firmware) return NULL;
    /* Firmware that can start threads has no heap of its own. */
    if (!firmware->heap) refuse_other_threads(firmware);
    gr_firmware_leave_own_code(firmware);
    if (firmware->heap) gr_heap_patrol(firmware, 1);
    return firmware;
}

/* The longer the wait, the longer until the next chance. */
static void patrol_before_wait(gr_firmware *firmware, uint64_t us) {
    if (!firmware->heap || us < PATROL_US_PER_BLOCK) return;
    const uint64_t block_count = us / PATROL_US_PER_BLOCK;
    if (us == GR_FOREVER) gr_heap_patrol(firmware, GR_HEAP_LAST_PATROL_BLOCKS);
    else gr_heap_patrol(firmware, block_count < PATROL_BLOCKS ? (size_t)block_count : PATROL_BLOCKS);
}

static gr_ns from_us(uint64_t us) { return us > GR_NEVER / GR_US ? GR_NEVER : us * GR_US; }

static void require(gr_firmware *firmware, bool condition, const char *call, uint64_t value, const char *limit) {
    if (condition) return;
    gr_guard_fail(firmware, "called %s with %llu (0x%llX), but %s", call, (unsigned long long)value,
                  (unsigned long long)value, limit);
}

gr_gpio_line *gr_port_line(gr_firmware *firmware, const char *call, unsigned pin) {
    require(firmware, pin < GR_GPIO_COUNT, call, pin, "pins run from 0 to 255");
    return gr_gpio_use(&firmware->gpio, pin);
}

static gr_gpio_line *input_line_of(gr_firmware *firmware, const char *call, unsigned pin) {
    gr_gpio_line *line = gr_port_line(firmware, call, pin);
    if (!line->has_source) gr_port_report_unwired_pin(firmware, pin);
    line->has_source = line->is_input = true;
    return line;
}

int gr_port_finish_bus_call(gr_firmware *firmware, int status) {
    if (status == GR_I2C_CONTROLLER_RESET) gr_firmware_halt(firmware, GR_FIRMWARE_REBOOTING);
    gr_cpu_service(firmware);
    gr_firmware_enter_own_code(firmware);
    return status;
}

/* This library is not instrumented, so it asks AddressSanitizer about the firmware's buffers. */
void gr_port_check_buffer(const uint8_t *buffer, size_t size, bool is_written) {
    void *bad = __asan_region_is_poisoned ? __asan_region_is_poisoned((void *)buffer, size) : NULL;
    if (bad)
        __asan_report_error(__builtin_return_address(0), __builtin_frame_address(0), __builtin_frame_address(0), bad,
                            is_written, size);
}

int gr_i2c_transfer(uint8_t address, const uint8_t *tx, size_t tx_len, uint8_t *rx, size_t rx_len) {
    gr_firmware *firmware = gr_port_enter();
    if (!firmware) return GR_I2C_BUS_STUCK;
    require(firmware, address <= GR_I2C_MAX_ADDRESS, __func__, address,
            "it takes a 7-bit address; shift it right by one");
    gr_port_check_buffer(tx, tx_len, false);
    gr_port_check_buffer(rx, rx_len, true);
    return gr_port_finish_bus_call(firmware,
                                   gr_controller_transfer(&firmware->controller, address, tx, tx_len, rx, rx_len));
}

int gr_i2c_recover(void) {
    gr_firmware *firmware = gr_port_enter();
    return firmware ? gr_port_finish_bus_call(firmware, gr_controller_recover(&firmware->controller))
                    : GR_I2C_BUS_STUCK;
}

void gr_i2c_set_speed_hz(uint32_t speed_hz) {
    gr_firmware *firmware = gr_port_enter();
    if (!firmware) return;
    require(firmware, speed_hz > 0 && speed_hz <= GR_I2C_MAX_SPEED_HZ, __func__, speed_hz,
            "the bus runs from 1 Hz to 5 MHz");
    firmware->controller.own.speed_hz = speed_hz;
    gr_firmware_enter_own_code(firmware);
}

void gr_i2c_set_timeout_us(uint64_t timeout_us) {
    gr_firmware *firmware = gr_running_firmware;
    if (firmware) firmware->controller.own.timeout_ns = timeout_us ? from_us(timeout_us) : GR_NEVER;
}

static gr_mmio_place reach(gr_firmware *firmware, const char *call, uint32_t address) {
    const gr_mmio_place place = gr_mmio_find(&firmware->rig->devices, address);
    require(firmware, place.device, call, address, "no chip on the rig has a register there");
    gr_cpu_poll(firmware);
    return place;
}

uint16_t gr_mmio_read16(uint32_t address) {
    gr_firmware *firmware = gr_port_enter();
    if (!firmware) return 0;
    const uint16_t value = gr_mmio_read(&firmware->rig->events, reach(firmware, __func__, address), true);
    gr_firmware_enter_own_code(firmware);
    return value;
}

void gr_mmio_write16(uint32_t address, uint16_t value) {
    gr_firmware *firmware = gr_port_enter();
    if (!firmware) return;
    gr_mmio_write(&firmware->rig->events, reach(firmware, __func__, address), value, true);
    gr_firmware_enter_own_code(firmware);
}

void gr_delay_us(uint64_t us) {
    gr_firmware *firmware = gr_port_enter();
    if (!firmware) return;
    patrol_before_wait(firmware, us);
    if (us) gr_cpu_delay(firmware, from_us(us));
    else gr_cpu_poll(firmware);
    gr_firmware_enter_own_code(firmware);
}

uint64_t gr_now_us(void) {
    const gr_firmware *firmware = gr_running_firmware;
    gr_delay_us(0);
    return firmware ? (firmware->rig->clock.now_ns - firmware->cpu.boot_ns) / GR_US : 0;
}

bool gr_pin_read(unsigned pin) {
    gr_firmware *firmware = gr_port_enter();
    if (!firmware) return false;
    const gr_gpio_line *line = input_line_of(firmware, __func__, pin);
    gr_cpu_poll(firmware);
    gr_firmware_enter_own_code(firmware);
    return gr_pin_level(line->wire);
}

void gr_pin_write(unsigned pin, bool level) {
    gr_firmware *firmware = gr_port_enter();
    if (!firmware) return;
    gr_gpio_drive(gr_port_line(firmware, __func__, pin), level);
    gr_cpu_poll(firmware);
    gr_firmware_enter_own_code(firmware);
}

void gr_pin_set_interrupt(unsigned pin, gr_edge edge, void (*handler)(unsigned pin)) {
    gr_firmware *firmware = gr_port_enter();
    if (!firmware) return;
    input_line_of(firmware, __func__, pin);
    gr_gpio_set_interrupt(&firmware->gpio, pin, edge, handler);
    gr_firmware_enter_own_code(firmware);
}

void gr_interrupts_enable(bool enabled) {
    gr_firmware *firmware = gr_port_enter();
    if (!firmware) return;
    firmware->cpu.interrupts_off = !enabled;
    if (enabled) gr_cpu_service(firmware);
    gr_firmware_enter_own_code(firmware);
}

bool gr_sleep_us(uint64_t timeout_us) {
    gr_firmware *firmware = gr_port_enter();
    if (!firmware) return false;
    patrol_before_wait(firmware, timeout_us);
    const bool interrupted = gr_cpu_sleep(firmware, from_us(timeout_us));
    gr_firmware_enter_own_code(firmware);
    return interrupted;
}

void gr_system_reset(void) {
    gr_firmware *firmware = gr_port_enter();
    if (!firmware) return;
    patrol_before_wait(firmware, GR_FOREVER);
    gr_firmware_halt(firmware, GR_FIRMWARE_REBOOTING);
}
