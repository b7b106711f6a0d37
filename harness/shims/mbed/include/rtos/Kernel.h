#ifndef GAUGERIG_MBED_KERNEL_H
#define GAUGERIG_MBED_KERNEL_H

#include <chrono>
#include <cstdint>

namespace rtos {
namespace Kernel {

struct Clock {
    using duration = std::chrono::milliseconds;
    using duration_u32 = std::chrono::duration<uint32_t, std::milli>;
    using rep = duration::rep;
    using period = duration::period;
    using time_point = std::chrono::time_point<Clock>;
    static constexpr bool is_steady = true;
    static time_point now();
};

uint64_t get_ms_count();

} // namespace Kernel
} // namespace rtos

#endif
