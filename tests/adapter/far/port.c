/* <gaugerig/port.h> on the model's board. Calls from any other firmware go on to libgaugerig. */
#include "gaugerig/port.h"

#include <time.h>

#include "far/board.h"
#include "far/controller.h"
#include "far/gpio.h"
#include "model/model.h"
#include "model/next.h"

/* Polls grow longer as a busy wait goes on, so that it is cheap to run. */
#define SHORTEST_POLL_NS GR_US
#define LONGEST_POLL_NS (250 * GR_US)
#define POLL_SHARE 256

static gr_ns ns_of(uint64_t us) { return us > GR_NEVER / GR_US ? GR_NEVER : us * GR_US; }

static void delay(gr_ns duration_ns) {
    const gr_ns end_ns = model_after_ns(duration_ns);
    for (gpio_serve(); model_now_ns() < end_ns; gpio_serve()) board_wait(end_ns);
}

static void poll_once(void) {
    static gr_ns began_ns, last_ns;
    if (last_ns != model_now_ns()) began_ns = model_now_ns();
    delay(gr_ns_min(SHORTEST_POLL_NS + (model_now_ns() - began_ns) / POLL_SHARE, LONGEST_POLL_NS));
    last_ns = model_now_ns();
}

static int run_job(controller_job job) {
    controller_start(job);
    while (controller_status() == CONTROLLER_BUSY) board_wait(GR_NEVER);
    const int status = controller_status();
    gpio_serve();
    return status;
}

int gr_i2c_transfer(uint8_t address, const uint8_t *tx, size_t tx_len, uint8_t *rx, size_t rx_len) {
    if (!board_is_running()) return NEXT(gr_i2c_transfer)(address, tx, tx_len, rx, rx_len);
    return run_job((controller_job){false, address, tx, tx_len, rx, rx_len});
}

int gr_i2c_recover(void) {
    return board_is_running() ? run_job((controller_job){.recovers = true}) : NEXT(gr_i2c_recover)();
}

void gr_i2c_set_speed_hz(uint32_t speed_hz) {
    if (!board_is_running()) NEXT(gr_i2c_set_speed_hz)(speed_hz);
}

void gr_i2c_set_timeout_us(uint64_t timeout_us) {
    if (board_is_running()) controller_set_timeout_ns(timeout_us ? ns_of(timeout_us) : GR_NEVER);
    else NEXT(gr_i2c_set_timeout_us)(timeout_us);
}

uint16_t gr_mmio_read16(uint32_t address) {
    if (board_is_running()) model_abort("the board has no register at 0x%X", address);
    return NEXT(gr_mmio_read16)(address);
}

void gr_mmio_write16(uint32_t address, uint16_t value) {
    if (board_is_running()) model_abort("the board has no register at 0x%X", address);
    NEXT(gr_mmio_write16)(address, value);
}

void gr_delay_us(uint64_t us) {
    if (!board_is_running()) NEXT(gr_delay_us)(us);
    else if (us) delay(ns_of(us));
    else poll_once();
}

uint64_t gr_now_us(void) {
    if (!board_is_running()) return NEXT(gr_now_us)();
    poll_once();
    return board_uptime_ns() / GR_US;
}

bool gr_pin_read(unsigned pin) {
    if (!board_is_running()) return NEXT(gr_pin_read)(pin);
    poll_once();
    return gpio_read(pin);
}

void gr_pin_write(unsigned pin, bool level) {
    if (!board_is_running()) {
        NEXT(gr_pin_write)(pin, level);
        return;
    }
    gpio_write(pin, level);
    poll_once();
}

void gr_pin_set_interrupt(unsigned pin, gr_edge edge, void (*handler)(unsigned pin)) {
    if (board_is_running()) gpio_set_interrupt(pin, edge, handler);
    else NEXT(gr_pin_set_interrupt)(pin, edge, handler);
}

void gr_interrupts_enable(bool enabled) {
    if (!board_is_running()) {
        NEXT(gr_interrupts_enable)(enabled);
        return;
    }
    gpio_enable_interrupts(enabled);
    gpio_serve();
}

bool gr_sleep_us(uint64_t timeout_us) {
    if (!board_is_running()) return NEXT(gr_sleep_us)(timeout_us);
    const gr_ns end_ns = model_after_ns(ns_of(timeout_us));
    board_wait(model_after_ns(SHORTEST_POLL_NS));
    while (!gpio_serve() && !gpio_has_pending()) {
        if (model_now_ns() >= end_ns) return false;
        board_wait(end_ns);
    }
    return true;
}

void gr_system_reset(void) {
    if (board_is_running()) board_reboot();
    else NEXT(gr_system_reset)();
}
