// Silent unless MBED_CONF_MBED_TRACE_ENABLE is 1, as on the target.
#ifndef GAUGERIG_MBED_TRACE_H
#define GAUGERIG_MBED_TRACE_H

#include <cstdint>

int mbed_trace_init();
char *mbed_trace_array(const uint8_t *bytes, uint16_t count);
__attribute__((format(printf, 3, 4))) void gr_mbed_trace(const char *level, const char *group, const char *format, ...);

#if defined(MBED_CONF_MBED_TRACE_ENABLE) && MBED_CONF_MBED_TRACE_ENABLE
#define GR_MBED_TRACE(level, ...) gr_mbed_trace(level, TRACE_GROUP, __VA_ARGS__)
#else
#define GR_MBED_TRACE(level, ...) ((void)0)
#endif

#define tr_debug(...) GR_MBED_TRACE("DBG ", __VA_ARGS__)
#define tr_info(...) GR_MBED_TRACE("INFO", __VA_ARGS__)
#define tr_warning(...) GR_MBED_TRACE("WARN", __VA_ARGS__)
#define tr_error(...) GR_MBED_TRACE("ERR ", __VA_ARGS__)
#define tr_warn tr_warning
#define tr_err tr_error
#define tr_array mbed_trace_array

#endif
