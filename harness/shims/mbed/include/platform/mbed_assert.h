// Fatal errors. Each fails the test.
#ifndef GAUGERIG_MBED_ASSERT_H
#define GAUGERIG_MBED_ASSERT_H

#include <cassert>

#define MBED_ASSERT(condition) assert(condition)

[[noreturn]] __attribute__((format(printf, 1, 2))) void error(const char *format, ...);

#endif
