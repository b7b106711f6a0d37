#ifndef GAUGERIG_MBED_INTERRUPTIN_H
#define GAUGERIG_MBED_INTERRUPTIN_H

#include "../platform/Callback.h"
#include "DigitalIn.h"

namespace mbed {

class InterruptIn : public DigitalIn {
  public:
    InterruptIn(PinName pin, PinMode pull = PullDefault) : DigitalIn(pin, pull), _pin(pin) {}
    ~InterruptIn() { disable_irq(); }
    InterruptIn(const InterruptIn &) = delete;
    InterruptIn &operator=(const InterruptIn &) = delete;

    void rise(Callback<void()> handler);
    void fall(Callback<void()> handler);
    void enable_irq();
    void disable_irq();

  private:
    static void dispatch(unsigned pin);
    void arm();

    PinName _pin;
    Callback<void()> _on_rise, _on_fall;
    bool _is_enabled = true;
};

} // namespace mbed

#endif
