#include "drivers/InterruptIn.h"
#include "shim.h"

using mbed::InterruptIn;

static InterruptIn *listeners[256];

void InterruptIn::dispatch(unsigned pin) {
    InterruptIn &self = *listeners[pin];
    const bool rose = self._on_rise && (!self._on_fall || self.read());
    // A copy, since a handler may replace itself.
    const Callback<void()> handler = rose ? self._on_rise : self._on_fall;
    gr_mbed::is_in_handler = true;
    handler();
    gr_mbed::is_in_handler = false;
}

void InterruptIn::arm() {
    if (_pin == NC) return;
    const auto pin = static_cast<unsigned>(_pin);
    const int edges = (_on_rise ? GR_EDGE_RISING : 0) | (_on_fall ? GR_EDGE_FALLING : 0);
    if (_is_enabled && edges != 0) {
        gr_pin_set_interrupt(pin, static_cast<gr_edge>(edges), dispatch);
        listeners[pin] = this;
    } else if (listeners[pin] == this) {
        gr_pin_set_interrupt(pin, GR_EDGE_BOTH, nullptr);
        listeners[pin] = nullptr;
    }
}

void InterruptIn::rise(Callback<void()> handler) {
    _on_rise = handler;
    arm();
}

void InterruptIn::fall(Callback<void()> handler) {
    _on_fall = handler;
    arm();
}

void InterruptIn::enable_irq() {
    _is_enabled = true;
    arm();
}

void InterruptIn::disable_irq() {
    _is_enabled = false;
    arm();
}
