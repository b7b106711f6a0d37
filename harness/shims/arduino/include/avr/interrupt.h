/* The global interrupt flag. */
#ifndef GAUGERIG_ARDUINO_AVR_INTERRUPT_H
#define GAUGERIG_ARDUINO_AVR_INTERRUPT_H

#ifdef __cplusplus
extern "C" {
#endif

void sei(void);
void cli(void);

#ifdef __cplusplus
}
#endif

#endif
