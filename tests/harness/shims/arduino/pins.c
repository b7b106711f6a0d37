/* Handlers and waits, in C to show that Arduino.h works there. */
#include <Arduino.h>

static const uint16_t table[] PROGMEM = {B101, 0x1234};

int interrupt_count;
uint32_t interrupt_time_ms;

static void on_interrupt(void) {
    interrupt_count++;
    interrupt_time_ms = millis();
}

static void on_interrupt_once(void) {
    interrupt_count++;
    detachInterrupt(0);
}

int select_voltage(bool sends_stop);
static void on_interrupt_use_wire(void) { select_voltage(true); }

void watch(int pin, int mode) { attachInterrupt((uint8_t)digitalPinToInterrupt(pin), on_interrupt, mode); }
void watch_once(void) { attachInterrupt(0, on_interrupt_once, LOW); }
void watch_with_wire(void) { attachInterrupt(0, on_interrupt_use_wire, RISING); }
int table_word(int index) { return pgm_read_word(&table[index]); }
