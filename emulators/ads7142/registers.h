#ifndef GR_ADS7142_REGISTERS_H
#define GR_ADS7142_REGISTERS_H

#include "sim/register.h"

enum {
    ADS_OPMODE_STATUS = 0x00,
    ADS_BUFFER_STATUS = 0x01,
    ADS_ACCUMULATOR_STATUS = 0x02,
    ADS_ALERT_CHANNEL = 0x03,
    ADS_SEQUENCE_STATUS = 0x04,
    ADS_ACCUMULATORS = 0x08, /* low and high byte of each channel */
    ADS_LOW_FLAGS = 0x0C,
    ADS_HIGH_FLAGS = 0x0E,
    ADS_DEVICE_RESET = 0x14,
    ADS_OFFSET_CAL = 0x15,
    ADS_WKEY = 0x17,
    ADS_OSC_SEL = 0x18,
    ADS_NCLK_SEL = 0x19,
    ADS_OPMODE_SEL = 0x1C,
    ADS_START_SEQUENCE = 0x1E,
    ADS_ABORT_SEQUENCE = 0x1F,
    ADS_SEQUENCE_CHANNELS = 0x20,
    ADS_INPUT_CONFIG = 0x24,
    ADS_DOUT_FORMAT = 0x28,
    ADS_BUFFER_MODE = 0x2C,
    ADS_ACC_EN = 0x30,
    ADS_ALERT_CHANNELS = 0x34,
    ADS_EVENT_COUNT = 0x36,
    ADS_COMPARATOR_EN = 0x37,
    ADS_THRESHOLDS = 0x38, /* high then low, two bytes each, for each channel */
    ADS_HYSTERESIS = 0x40,
    ADS_CODE_COUNT = 0x42,
};

enum { ADS_MODE_SEQUENCED = 4, ADS_MODE_AUTONOMOUS = 6, ADS_MODE_HIGH_PRECISION = 7 };
enum { ADS_START_BURST = 1, ADS_PRE_ALERT = 4, ADS_POST_ALERT = 6 };
enum { ADS_GROUND_SENSE = 1, ADS_PSEUDO_DIFFERENTIAL = 2 };
enum { ADS_FORMAT_CHANNEL = 1, ADS_FORMAT_CHANNEL_AND_VALID = 2 };
enum { ADS_RESET_KEY = 0x0A, ADS_ACCUMULATOR_ON = 0x0F };

enum {
    ADS_OP_WRITE = 0x08,
    ADS_OP_READ = 0x10,
    ADS_OP_SET_BITS = 0x18,
    ADS_OP_CLEAR_BITS = 0x20,
    ADS_OP_WRITE_RUN = 0x28,
    ADS_OP_READ_RUN = 0x30,
};

/* A register flag: a running sequence must be aborted before it changes. */
enum { ADS_SHAPES_SEQUENCE = GR_FIRST_CHIP_FLAG };

/* Each row's max is also the mask of the bits that exist. */
extern const gr_register_table gr_ads_registers;

#endif
