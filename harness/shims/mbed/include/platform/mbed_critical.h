// The processor: interrupt masking, sleep and reset.
#ifndef GAUGERIG_MBED_CRITICAL_H
#define GAUGERIG_MBED_CRITICAL_H

void core_util_critical_section_enter();
void core_util_critical_section_exit();
bool core_util_is_isr_active();
void sleep();
void system_reset();

namespace mbed {

class CriticalSectionLock {
  public:
    CriticalSectionLock() { core_util_critical_section_enter(); }
    ~CriticalSectionLock() { core_util_critical_section_exit(); }
    CriticalSectionLock(const CriticalSectionLock &) = delete;
    CriticalSectionLock &operator=(const CriticalSectionLock &) = delete;
};

} // namespace mbed

#endif
