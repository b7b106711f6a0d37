/* Polls the gauge every 5 s by millis(), with its deadline in an unsigned INTEGER. */
#include "lc.h"

unsigned INTEGER next_ms;

void setup() { delay(100); }

void loop() {
    delay(1000);
    const unsigned INTEGER now = millis();
    if (static_cast<INTEGER>(now - next_ms) < 0) return;
    next_ms = now + 5000;
    uint16_t mv;
    if (lc_ready() && lc_read(VOLT, &mv)) printf("voltage_mv=%u\n", mv);
}
