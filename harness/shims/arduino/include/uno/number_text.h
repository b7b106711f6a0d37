/* What avr-libc adds to stdlib.h. Integers are cut to 32 bits, and reals to a float. */
#ifndef GAUGERIG_ARDUINO_UNO_NUMBER_TEXT_H
#define GAUGERIG_ARDUINO_UNO_NUMBER_TEXT_H

#ifdef __cplusplus
extern "C" {
#endif

char *itoa(int value, char *text, int base);
char *utoa(unsigned value, char *text, int base);
char *ltoa(long value, char *text, int base);
char *ultoa(unsigned long value, char *text, int base);
char *dtostrf(double value, signed char width, unsigned char decimals, char *text);

#ifdef __cplusplus
}
#endif

#endif
