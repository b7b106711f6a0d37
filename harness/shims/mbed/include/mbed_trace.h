#include "mbed-trace/mbed_trace.h"
