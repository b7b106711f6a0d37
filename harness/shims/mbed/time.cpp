// Waits and clocks.
#include "drivers/Timer.h"
#include "platform/mbed_wait_api.h"
#include "rtos/ThisThread.h"
#include "shim.h"

using mbed::Timer;
using namespace rtos;

void wait_ns(unsigned duration_ns) { gr_delay_us((duration_ns + UINT64_C(999)) / 1000); }

void wait_us(int duration_us) { gr_delay_us(static_cast<uint32_t>(duration_us)); }

void wait_ms(int duration_ms) { thread_sleep_for(static_cast<uint32_t>(duration_ms)); }

void wait(float duration_s) { gr_delay_us(duration_s > 0 ? static_cast<uint64_t>(duration_s * 1e6F) : 0); }

void thread_sleep_for(uint32_t duration_ms) { gr_delay_us(duration_ms * UINT64_C(1000)); }

void ThisThread::sleep_for(uint32_t duration_ms) {
    if (gr_mbed::is_in_handler) error("a thread cannot sleep in an interrupt handler\n");
    thread_sleep_for(duration_ms);
}

void ThisThread::sleep_for(Kernel::Clock::duration_u32 duration) { sleep_for(duration.count()); }

void ThisThread::sleep_until(Kernel::Clock::time_point time) {
    const Kernel::Clock::duration left = time - Kernel::Clock::now();
    if (left.count() > 0) sleep_for(left);
}

void ThisThread::yield() { gr_delay_us(0); }

uint64_t Kernel::get_ms_count() { return gr_now_us() / 1000; }

Kernel::Clock::time_point Kernel::Clock::now() { return time_point(duration(get_ms_count())); }

void Timer::start() {
    if (!_is_running) _started_us = gr_now_us();
    _is_running = true;
}

void Timer::stop() {
    _banked_us = read_high_resolution_us();
    _is_running = false;
}

void Timer::reset() {
    _started_us = gr_now_us();
    _banked_us = 0;
}

uint64_t Timer::read_high_resolution_us() const {
    const uint64_t now_us = gr_now_us();
    return _banked_us + (_is_running ? now_us - _started_us : 0);
}
