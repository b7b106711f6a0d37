/* The longest I2C time-out. */
#ifndef GAUGERIG_SOC_I2C_REG_H
#define GAUGERIG_SOC_I2C_REG_H

#define I2C_TIME_OUT_REG_V 0xFFFFF /* in cycles of APB_CLK_FREQ */

#endif
