/* The clock of the I2C controllers. */
#ifndef GAUGERIG_SOC_CLK_TREE_DEFS_H
#define GAUGERIG_SOC_CLK_TREE_DEFS_H

#define APB_CLK_FREQ 80000000

typedef enum { I2C_CLK_SRC_APB = 4, I2C_CLK_SRC_DEFAULT = I2C_CLK_SRC_APB } i2c_clock_source_t;

#endif
