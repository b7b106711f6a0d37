/* What the shim's files share. Firmware should not include it. */
#ifndef GAUGERIG_ARDUINO_UNO_INTERNAL_H
#define GAUGERIG_ARDUINO_UNO_INTERNAL_H

/* Ends the firmware, and with it the test. */
[[noreturn]] void gr_uno_fail(const char *reason);

bool gr_uno_interrupts_are_on();

/* Runs each LOW handler whose pin is low. The port knows only edges. */
void gr_uno_serve_low_levels();

#endif
