/* What each family's header gives. */
#include "core.h"
#include "gpio.h"
#include "i2c.h"
#include "rcc.h"
#include "uart.h"
