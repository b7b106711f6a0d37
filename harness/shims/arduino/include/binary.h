/* B0 to B11111111: each string of one to eight binary digits. */
#ifndef GAUGERIG_ARDUINO_BINARY_H
#define GAUGERIG_ARDUINO_BINARY_H

#define GR_DIGITS_1(head) B##head##0 = 0b##head##0, B##head##1 = 0b##head##1
#define GR_DIGITS_2(head) GR_DIGITS_1(head), GR_DIGITS_1(head##0), GR_DIGITS_1(head##1)
#define GR_DIGITS_3(head) GR_DIGITS_1(head), GR_DIGITS_2(head##0), GR_DIGITS_2(head##1)
#define GR_DIGITS_4(head) GR_DIGITS_1(head), GR_DIGITS_3(head##0), GR_DIGITS_3(head##1)
#define GR_DIGITS_5(head) GR_DIGITS_1(head), GR_DIGITS_4(head##0), GR_DIGITS_4(head##1)
#define GR_DIGITS_6(head) GR_DIGITS_1(head), GR_DIGITS_5(head##0), GR_DIGITS_5(head##1)
#define GR_DIGITS_7(head) GR_DIGITS_1(head), GR_DIGITS_6(head##0), GR_DIGITS_6(head##1)

enum { B0, B1, GR_DIGITS_7(0), GR_DIGITS_7(1) };

#endif
