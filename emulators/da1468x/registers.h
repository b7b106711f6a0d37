#ifndef GR_DA1468X_REGISTERS_H
#define GR_DA1468X_REGISTERS_H

#include "sim/register.h"

/* Rows of the table, which are also where the values are kept. */
enum {
    DA_ANA_STATUS,
    DA_VBUS_IRQ_MASK,
    DA_VBUS_IRQ_CLEAR,
    DA_USB_MAEV,
    DA_USB_MAMSK,
    DA_USB_CHARGER_CTRL,
    DA_USB_CHARGER_STAT,
    DA_GP_ADC_CTRL,
    DA_GP_ADC_CTRL2,
    DA_GP_ADC_CTRL3,
    DA_GP_ADC_OFFP,
    DA_GP_ADC_OFFN,
    DA_GP_ADC_CLEAR_INT,
    DA_GP_ADC_RESULT,
    DA_CHARGER_CTRL1,
    DA_CHARGER_CTRL2,
    DA_CHARGER_STATUS,
    DA_SOC_CTRL1,
    DA_SOC_CTRL2,
    DA_SOC_CTRL3,
    DA_SOC_ADD2CH,
    DA_SOC_CHARGE_CNTR1,
    DA_SOC_CHARGE_CNTR2,
    DA_SOC_CHARGE_CNTR3,
    DA_SOC_CHARGE_AVG,
    DA_SOC_STATUS,
    DA_SOC_EXT_IN,
    DA_SOC_EXT_OUT,
    DA_USBPAD,
    DA_REGISTER_COUNT,
};

extern const gr_register_table gr_da_registers;

#endif
