#ifndef GAUGERIG_MBED_H
#define GAUGERIG_MBED_H

#define MBED_MAJOR_VERSION 6
#define DEVICE_I2C 1
#define DEVICE_INTERRUPTIN 1

#include <climits>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <new>

#include "drivers/DigitalIn.h"
#include "drivers/DigitalInOut.h"
#include "drivers/DigitalOut.h"
#include "drivers/I2C.h"
#include "drivers/InterruptIn.h"
#include "drivers/Timer.h"
#include "platform/Callback.h"
#include "platform/mbed_assert.h"
#include "platform/mbed_critical.h"
#include "platform/mbed_debug.h"
#include "platform/mbed_wait_api.h"
#include "rtos.h"

using namespace mbed;
using namespace std;

#endif
