/* The only registers here: those with which sketches set the I2C speed and take its pins back. */
#ifndef GAUGERIG_ARDUINO_AVR_IO_H
#define GAUGERIG_ARDUINO_AVR_IO_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

extern uint8_t gr_uno_twbr, gr_uno_twcr;

#ifdef __cplusplus
}
#endif

#define TWBR gr_uno_twbr
#define TWCR gr_uno_twcr
#define TWEN 2
#define _BV(index) (1 << (index))

#endif
