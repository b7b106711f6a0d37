// Interrupt masking, locks, sleep and reset.
#include "platform/mbed_critical.h"
#include "rtos/Mutex.h"
#include "shim.h"

using rtos::Mutex;

bool gr_mbed::is_in_handler;

static unsigned critical_depth;

void core_util_critical_section_enter() {
    critical_depth++;
    gr_interrupts_enable(false);
}

void core_util_critical_section_exit() {
    if (critical_depth > 0 && --critical_depth == 0) gr_interrupts_enable(true);
}

bool core_util_is_isr_active() { return gr_mbed::is_in_handler; }

void Mutex::lock() {
    if (gr_mbed::is_in_handler)
        error("a mutex cannot be locked in an interrupt handler, and each I2C call locks one\n");
}

bool Mutex::trylock() {
    lock();
    return true;
}

void sleep() { gr_sleep_us(GR_FOREVER); }

void system_reset() { gr_system_reset(); }
