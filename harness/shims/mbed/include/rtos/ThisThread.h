#ifndef GAUGERIG_MBED_THISTHREAD_H
#define GAUGERIG_MBED_THISTHREAD_H

#include "Kernel.h"

namespace rtos {
namespace ThisThread {

void sleep_for(uint32_t duration_ms);
void sleep_for(Kernel::Clock::duration_u32 duration);
void sleep_until(Kernel::Clock::time_point time);
void yield();

} // namespace ThisThread
} // namespace rtos

#endif
