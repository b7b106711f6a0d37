#ifndef GAUGERIG_MBED_RTOS_H
#define GAUGERIG_MBED_RTOS_H

#include "rtos/Kernel.h"
#include "rtos/Mutex.h"
#include "rtos/ThisThread.h"

using namespace rtos;

#endif
