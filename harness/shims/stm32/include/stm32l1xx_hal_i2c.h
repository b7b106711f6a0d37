#include "stm32_hal/all.h"
