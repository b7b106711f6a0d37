#include "da1468x/registers.h"

/* The scales are for the ADC's battery channel, and for the counter's range and 144 kHz clock after reset. */
#define BATTERY_MV_PER_STEP (5000.0 / UINT16_MAX)
#define UV_PER_COUNT (100000.0 / 511)
#define UV_H_PER_COUNT (UV_PER_COUNT / 144000 / 3600)
#define OVER_SHUNT .over_option = "sense_mohm"

static const char *const supply_bits[GR_NAMED_BIT_COUNT] = {
    [1] = "COMP_VBAT_OK",      [2] = "VBUS_AVAILABLE",  [3] = "NEWBAT",        [4] = "LDO_SUPPLY_VBAT_OK",
    [5] = "LDO_SUPPLY_USB_OK", [11] = "COMP_VBUS_HIGH", [12] = "COMP_VBUS_LOW"};
static const char *const charger_control_bits[GR_NAMED_BIT_COUNT] = {
    [5] = "CHARGE_ON", [6] = "NTC_DISABLE", [7] = "NTC_LOW_DISABLE", [14] = "DIE_TEMP_DISABLE"};
static const char *const charger_status_bits[GR_NAMED_BIT_COUNT] = {
    [0] = "CHARGER_CC_MODE",    [1] = "CHARGER_CV_MODE",      [2] = "END_OF_CHARGE",     [3] = "CHARGER_BATTEMP_LOW",
    [4] = "CHARGER_BATTEMP_OK", [5] = "CHARGER_BATTEMP_HIGH", [6] = "CHARGER_TMODE_PROT"};
static const char *const counter_bits[GR_NAMED_BIT_COUNT] = {[0] = "INT_OVERLOAD", [1] = "INT_LOCKED"};

/* The vendor's names, without their ending _REG. */
static const gr_register rows[DA_REGISTER_COUNT] = {
    [DA_ANA_STATUS] = {0x5000002A, "ana_status", GR_READ, GR_STATUS, .flags = GR_COMPUTED, .bit_names = supply_bits},
    [DA_VBUS_IRQ_MASK] = {0x50000030, "vbus_irq_mask", GR_READ_WRITE, GR_SETTING, .reset = 0},
    [DA_VBUS_IRQ_CLEAR] = {0x50000032, "vbus_irq_clear", GR_READ_WRITE, GR_COMMAND, .reset = 0},
    [DA_USB_MAEV] = {0x5000180C, "usb_maev", GR_READ_WRITE, GR_STATUS, .reset = 0},
    [DA_USB_MAMSK] = {0x5000180E, "usb_mamsk", GR_READ_WRITE, GR_SETTING, .reset = 0},
    [DA_USB_CHARGER_CTRL] = {0x500018D4, "usb_charger_ctrl", GR_READ_WRITE, GR_SETTING, .reset = 0, .flags = GR_VARIES},
    [DA_USB_CHARGER_STAT] = {0x500018D6, "usb_charger_stat", GR_READ, GR_STATUS, .reset = 0},
    [DA_GP_ADC_CTRL] = {0x50001900, "gp_adc_ctrl", GR_READ_WRITE, GR_SETTING, .reset = 0, .flags = GR_VARIES},
    [DA_GP_ADC_CTRL2] = {0x50001902, "gp_adc_ctrl2", GR_READ_WRITE, GR_SETTING, .reset = 0},
    [DA_GP_ADC_CTRL3] = {0x50001904, "gp_adc_ctrl3", GR_READ_WRITE, GR_SETTING, .reset = 0x0040},
    [DA_GP_ADC_OFFP] = {0x50001906, "gp_adc_offp", GR_READ_WRITE, GR_SETTING, .reset = 0x0200},
    [DA_GP_ADC_OFFN] = {0x50001908, "gp_adc_offn", GR_READ_WRITE, GR_SETTING, .reset = 0x0200},
    [DA_GP_ADC_CLEAR_INT] = {0x5000190A, "gp_adc_clear_int", GR_READ_WRITE, GR_COMMAND, .reset = 0},
    [DA_GP_ADC_RESULT] = {0x5000190C, "gp_adc_result", GR_READ, GR_MEASURES(GR_CELL_VOLTAGE_MV, BATTERY_MV_PER_STEP),
                          .reset = 0},
    [DA_CHARGER_CTRL1] = {0x50001B08, "charger_ctrl1", GR_READ_WRITE, GR_SETTING, .reset = 0x2000,
                          .bit_names = charger_control_bits, .flags = GR_VARIES},
    [DA_CHARGER_CTRL2] = {0x50001B0A, "charger_ctrl2", GR_READ_WRITE, GR_SETTING, .reset = 0x0F07},
    [DA_CHARGER_STATUS] = {0x50001B0C, "charger_status", GR_READ, GR_STATUS, .flags = GR_COMPUTED,
                           .bit_names = charger_status_bits},
    [DA_SOC_CTRL1] = {0x50001B40, "soc_ctrl1", GR_READ_WRITE, GR_SETTING, .reset = 0xD880},
    [DA_SOC_CTRL2] = {0x50001B42, "soc_ctrl2", GR_READ_WRITE, GR_SETTING, .reset = 0x776A},
    [DA_SOC_CTRL3] = {0x50001B44, "soc_ctrl3", GR_READ_WRITE, GR_SETTING, .reset = 0x0011},
    [DA_SOC_ADD2CH] = {0x50001B46, "soc_add2ch", GR_READ_WRITE, GR_SETTING, .reset = 0},
    [DA_SOC_CHARGE_CNTR1] = {0x50001B48, "soc_charge_cntr1", GR_READ,
                             GR_MEASURES(GR_ACCUMULATED_CHARGE_MAH, UV_H_PER_COUNT), OVER_SHUNT, .signed_bits = 40,
                             .reset = 0},
    [DA_SOC_CHARGE_CNTR2] = {0x50001B4A, "soc_charge_cntr2", GR_READ, GR_MEASUREMENT, .reset = 0,
                             .flags = GR_UPPER_PART},
    [DA_SOC_CHARGE_CNTR3] = {0x50001B4C, "soc_charge_cntr3", GR_READ, GR_MEASUREMENT, .reset = 0,
                             .flags = GR_UPPER_PART},
    [DA_SOC_CHARGE_AVG] = {0x50001B50, "soc_charge_avg", GR_READ, GR_MEASURES(GR_CELL_CURRENT_MA, UV_PER_COUNT / 64),
                           OVER_SHUNT, .signed_bits = 16, .reset = 0},
    [DA_SOC_STATUS] = {0x50001B52, "soc_status", GR_READ, GR_STATUS, .reset = 0, .bit_names = counter_bits},
    [DA_SOC_EXT_IN] = {0x50001B54, "soc_ext_in", GR_READ_WRITE, GR_SETTING, .reset = 0},
    [DA_SOC_EXT_OUT] = {0x50001B56, "soc_ext_out", GR_READ, GR_STATUS, .reset = 0},
    [DA_USBPAD] = {0x50001C4A, "usbpad", GR_READ_WRITE, GR_SETTING, .reset = 0, .flags = GR_VARIES},
};

const gr_register_table gr_da_registers = {rows, DA_REGISTER_COUNT, .size_bytes = 2};
