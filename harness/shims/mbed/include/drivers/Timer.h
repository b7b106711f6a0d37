#ifndef GAUGERIG_MBED_TIMER_H
#define GAUGERIG_MBED_TIMER_H

#include <chrono>
#include <cstdint>

namespace mbed {

class Timer {
  public:
    void start();
    void stop();
    void reset();
    std::chrono::microseconds elapsed_time() const { return std::chrono::microseconds(read_high_resolution_us()); }

    uint64_t read_high_resolution_us() const;
    int read_us() const { return static_cast<int>(read_high_resolution_us()); }
    int read_ms() const { return static_cast<int>(read_high_resolution_us() / 1000); }
    float read() const { return static_cast<float>(read_high_resolution_us()) / 1e6F; }
    operator float() const { return read(); }

  private:
    uint64_t _started_us = 0, _banked_us = 0;
    bool _is_running = false;
};

class LowPowerTimer : public Timer {};

} // namespace mbed

#endif
