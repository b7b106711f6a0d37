#ifndef GAUGERIG_MBED_DEBUG_H
#define GAUGERIG_MBED_DEBUG_H

#include <cstdio>

__attribute__((format(printf, 1, 2))) void debug(const char *format, ...);
__attribute__((format(printf, 2, 3))) void debug_if(int condition, const char *format, ...);

#endif
