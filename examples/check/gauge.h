/* A small driver for an LC709205F or LC709204F. */
#ifndef GAUGE_H
#define GAUGE_H

#include <stdbool.h>
#include <stdint.h>

/* A level of 0 leaves the alarm off. */
bool gauge_start(uint16_t alarm_below_mv);

/* False after the gauge's power-on reset, or if it does not answer. */
bool gauge_is_started(void);

bool gauge_read_voltage(uint16_t *voltage_mv);

#endif
