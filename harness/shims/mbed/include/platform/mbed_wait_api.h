#ifndef GAUGERIG_MBED_WAIT_API_H
#define GAUGERIG_MBED_WAIT_API_H

#include <cstdint>

void wait_ns(unsigned duration_ns);
void wait_us(int duration_us);
void thread_sleep_for(uint32_t duration_ms);

// Mbed OS 5 and earlier.
void wait_ms(int duration_ms);
void wait(float duration_s);

#endif
