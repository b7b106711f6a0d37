#include "ads7142/registers.h"

#include "sim/maths.h"

#define SEQUENCE .flags = ADS_SHAPES_SEQUENCE

/* 16 conversions of 12 bits, with AVDD as the reference. */
#define SUM_OF(input) GR_MEASURES(input, 1.0 / (16 * 4096)), .times_option = "avdd_mv"

static const char *const channel_bits[GR_NAMED_BIT_COUNT] = {[0] = "CH0", [1] = "CH1"};

static const gr_register rows[] = {
    {0x00, "opmode_i2cmode_status", GR_READ, GR_STATUS, .max = 0x07},
    {0x01, "data_buffer_status", GR_READ, GR_STATUS, .max = 0x1F},
    {0x02, "accumulator_status", GR_READ, GR_STATUS, .max = 0x0F},
    {0x03, "alert_trig_chid", GR_READ, GR_STATUS, .max = 0xF0},
    {0x04, "sequence_status", GR_READ, GR_STATUS, .max = 0x06},
    {0x08, "acc_ch0_lsb", GR_READ, SUM_OF(GR_INPUT_0_MV), .max = 0xFF},
    {0x09, "acc_ch0_msb", GR_READ, GR_MEASUREMENT, .max = 0xFF, .flags = GR_UPPER_PART},
    {0x0A, "acc_ch1_lsb", GR_READ, SUM_OF(GR_INPUT_1_MV), .max = 0xFF},
    {0x0B, "acc_ch1_msb", GR_READ, GR_MEASUREMENT, .max = 0xFF, .flags = GR_UPPER_PART},
    {0x0C, "alert_low_flags", GR_READ_WRITE, GR_STATUS, .max = 0x03, .bit_names = channel_bits},
    {0x0E, "alert_high_flags", GR_READ_WRITE, GR_STATUS, .max = 0x03, .bit_names = channel_bits},
    {0x14, "device_reset", GR_WRITE, GR_COMMAND, .max = 0x01},
    {0x15, "offset_cal", GR_WRITE, GR_COMMAND, .max = 0x01},
    {0x17, "wkey", GR_READ_WRITE, GR_SETTING, .max = 0x0F, .flags = GR_VARIES},
    {0x18, "osc_sel", GR_READ_WRITE, GR_SETTING, .max = 0x01, SEQUENCE},
    {0x19, "nclk_sel", GR_READ_WRITE, GR_SETTING, .max = 0xFF, SEQUENCE},
    {0x1C, "opmode_sel", GR_READ_WRITE, GR_SETTING, .max = 0x07, SEQUENCE},
    {0x1E, "start_sequence", GR_WRITE, GR_COMMAND, .max = 0x01},
    {0x1F, "abort_sequence", GR_WRITE, GR_COMMAND, .max = 0x01},
    {0x20, "auto_seq_chen", GR_READ_WRITE, GR_SETTING, .reset = 0x03, .max = 0x03, SEQUENCE, .bit_names = channel_bits},
    {0x24, "ch_input_cfg", GR_READ_WRITE, GR_SETTING, .max = 0x03, SEQUENCE},
    {0x28, "dout_format_cfg", GR_READ_WRITE, GR_SETTING, .max = 0x03},
    {0x2C, "data_buffer_opmode", GR_READ_WRITE, GR_SETTING, .reset = 0x01, .max = 0x07, SEQUENCE},
    {0x30, "acc_en", GR_READ_WRITE, GR_SETTING, .max = 0x0F},
    {0x34, "alert_chen", GR_READ_WRITE, GR_SETTING, .max = 0x03, .bit_names = channel_bits},
    {0x36, "pre_alt_max_event_count", GR_READ_WRITE, GR_SETTING, .max = 0xF0},
    {0x37, "alert_dwc_en", GR_READ_WRITE, GR_SETTING, .max = 0x01},
    {0x38, "dwc_hth_ch0_lsb", GR_READ_WRITE, GR_SETTING, .max = 0xFF},
    {0x39, "dwc_hth_ch0_msb", GR_READ_WRITE, GR_SETTING, .max = 0x0F},
    {0x3A, "dwc_lth_ch0_lsb", GR_READ_WRITE, GR_SETTING, .max = 0xFF},
    {0x3B, "dwc_lth_ch0_msb", GR_READ_WRITE, GR_SETTING, .max = 0x0F},
    {0x3C, "dwc_hth_ch1_lsb", GR_READ_WRITE, GR_SETTING, .max = 0xFF},
    {0x3D, "dwc_hth_ch1_msb", GR_READ_WRITE, GR_SETTING, .max = 0x0F},
    {0x3E, "dwc_lth_ch1_lsb", GR_READ_WRITE, GR_SETTING, .max = 0xFF},
    {0x3F, "dwc_lth_ch1_msb", GR_READ_WRITE, GR_SETTING, .max = 0x0F},
    {0x40, "dwc_hys_ch0", GR_READ_WRITE, GR_SETTING, .max = 0x3F},
    {0x41, "dwc_hys_ch1", GR_READ_WRITE, GR_SETTING, .max = 0x3F},
};

const gr_register_table gr_ads_registers = {rows, GR_COUNT(rows), .size_bytes = 1};
