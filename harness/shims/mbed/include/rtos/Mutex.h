#ifndef GAUGERIG_MBED_MUTEX_H
#define GAUGERIG_MBED_MUTEX_H

namespace rtos {

// With one thread a lock never waits. Taking one in an interrupt handler is fatal, as on the target.
class Mutex {
  public:
    void lock();
    bool trylock();
    void unlock() {}
};

} // namespace rtos

using PlatformMutex = rtos::Mutex;

#endif
