/* Standard commands, subcommands and their bits. */
#ifndef GR_BQ35100_COMMANDS_H
#define GR_BQ35100_COMMANDS_H

#include "sim/register.h"

enum {
    BQ_CONTROL = 0x00,
    BQ_ACCUMULATED_CAPACITY = 0x02,
    BQ_TEMPERATURE = 0x06,
    BQ_VOLTAGE = 0x08,
    BQ_BATTERY_STATUS = 0x0A,
    BQ_BATTERY_ALERT = 0x0B,
    BQ_CURRENT = 0x0C,
    BQ_SCALED_R = 0x16,
    BQ_MEASURED_Z = 0x22,
    BQ_INTERNAL_TEMPERATURE = 0x28,
    BQ_STATE_OF_HEALTH = 0x2E,
    BQ_DESIGN_CAPACITY = 0x3C,
    BQ_MAC = 0x3E,
    BQ_MAC_DATA = 0x40,
    BQ_MAC_SUM = 0x60,
    BQ_MAC_LENGTH = 0x61,
    BQ_CAL_COUNT = 0x79,
    BQ_CAL_CURRENT = 0x7A,
    BQ_CAL_VOLTAGE = 0x7C,
    BQ_CAL_TEMPERATURE = 0x7E,
    BQ_CODE_COUNT = 0x80,
};

enum {
    BQ_SUB_CONTROL_STATUS = 0x0000,
    BQ_SUB_DEVICE_TYPE = 0x0001,
    BQ_SUB_FW_VERSION = 0x0002,
    BQ_SUB_HW_VERSION = 0x0003,
    BQ_SUB_STATIC_CHEM_CHKSUM = 0x0005,
    BQ_SUB_CHEM_ID = 0x0006,
    BQ_SUB_PREV_MACWRITE = 0x0007,
    BQ_SUB_BOARD_OFFSET = 0x0009,
    BQ_SUB_CC_OFFSET = 0x000A,
    BQ_SUB_CC_OFFSET_SAVE = 0x000B,
    BQ_SUB_DF_VERSION = 0x000C,
    BQ_SUB_GAUGE_START = 0x0011,
    BQ_SUB_GAUGE_STOP = 0x0012,
    BQ_SUB_SEALED = 0x0020,
    BQ_SUB_CAL_ENABLE = 0x002D,
    BQ_SUB_LT_ENABLE = 0x002E,
    BQ_SUB_RESET = 0x0041,
    BQ_SUB_EXIT_CAL = 0x0080,
    BQ_SUB_ENTER_CAL = 0x0081,
    BQ_SUB_BOOT_ROM = 0x0F00,
    BQ_SUB_NEW_BATTERY = 0xA613,
};

/* CONTROL_STATUS */
enum {
    BQ_FLASHF = 1 << 15,
    BQ_SEC_SHIFT = 13,
    BQ_CAL_MODE = 1 << 12,
    BQ_BCA = 1 << 11,
    BQ_CCA = 1 << 10,
    BQ_LTEN = 1 << 9,
    BQ_OCVFAIL = 1 << 8,
    BQ_INITCOMP = 1 << 7,
    BQ_G_DONE = 1 << 6,
    BQ_SOH_ERR = 1 << 5,
    BQ_SOH_MERIT = 1 << 4,
    BQ_EOS_BAD_OCV = 1 << 3,
    BQ_GA = 1 << 0,
};

typedef enum bq_security { BQ_FULL_ACCESS = 1, BQ_UNSEALED = 2, BQ_SEALED = 3 } bq_security;

/* BatteryStatus */
enum { BQ_STATUS_DSG = 1 << 0, BQ_STATUS_ALERT = 1 << 2 };

/* BatteryAlert and Alert Config */
enum {
    BQ_ALERT_BATLOW = 1 << 7,
    BQ_ALERT_TEMPLOW = 1 << 6,
    BQ_ALERT_TEMPHIGH = 1 << 5,
    BQ_ALERT_SOH_LOW = 1 << 4,
    BQ_ALERT_EOS = 1 << 3,
    BQ_ALERT_G_DONE = 1 << 1,
    BQ_ALERT_INITCOMP = 1 << 0,
};

/* Operation Config A */
enum { BQ_TEMPS = 1 << 7, BQ_EXTVCELL = 1 << 6, BQ_WRTEMP = 1 << 5, BQ_LF_EN = 1 << 4, BQ_GMSEL = 3 };
enum { BQ_MODE_ACC, BQ_MODE_SOH, BQ_MODE_EOS };

/* A register flag: it holds a result, which is not there before INITCOMP. */
enum { BQ_RESULT = GR_FIRST_CHIP_FLAG };

extern const gr_register_table gr_bq_registers;

#endif
