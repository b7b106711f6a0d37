#include "lc709205f/gauge.h"

#define VOLTAGE .unit = "mV", .min = 2500, .max = 5000
#define TEMPERATURE .unit = "0.1 K", .min = LC_COLDEST, .max = LC_HOTTEST
#define ALARM_LIMIT .on_write = gr_lc_alarm_setting_written
#define MEASURED (GR_COMPUTED | LC_MEASURED)
#define GAUGED (LC_MEASURED | LC_GAUGED)
#define NEW_PARTS .variants = LC_204F_205F
#define ONLY_205F .variants = LC_205F
#define ONLY_203F .variants = LC_203F

static const char *const status_bits[GR_NAMED_BIT_COUNT] = {[6] = "DISCHARGING",
                                                            [7] = "INITIALIZED",
                                                            [8] = "LOW_TEMPERATURE",
                                                            [9] = "LOW_RSOC",
                                                            [10] = "OVER_DISCHARGING_CURRENT",
                                                            [11] = "LOW_CELL_VOLTAGE",
                                                            [12] = "HIGH_TEMPERATURE",
                                                            [13] = "OVER_CHARGING_CURRENT",
                                                            [15] = "HIGH_CELL_VOLTAGE"};
static const char *const thermistor_bits[GR_NAMED_BIT_COUNT] = {[0] = "TSENSE1", [1] = "TSENSE2"};

/* clang-format off */
/* Datasheet Table 6. A code that stands twice differs on the LC709203F. */
static const gr_register rows[] = {
    {0x03, "time_to_empty", GR_READ, .unit = "min", .reset = 0xFFFF, .flags = GAUGED, NEW_PARTS},
    {0x04, "before_rsoc", GR_WRITE, .min = 0xAA55, .max = 0xAA58, .on_write = gr_lc_before_rsoc_written, NEW_PARTS},
    {0x04, "before_rsoc", GR_WRITE, .min = 0xAA55, .max = 0xAA55, .on_write = gr_lc_before_rsoc_written, ONLY_203F},
    {0x05, "time_to_full", GR_READ, .unit = "min", .reset = 0xFFFF, .flags = GAUGED, NEW_PARTS},
    {0x06, "tsense1_thermistor_b", GR_READ_WRITE, .unit = "K", .reset = 3380},
    {0x07, "initial_rsoc", GR_WRITE, .min = 0xAA55, .max = 0xAA55, .on_write = gr_lc_initial_rsoc_written},
    {0x08, "cell_temperature", GR_READ_WRITE, TEMPERATURE, .reset = 0x0BA6, NEW_PARTS},
    {0x08, "cell_temperature", GR_READ_WRITE, .unit = "0.1 K", .min = 0x09E4, .max = 0x0D04, .reset = 0x0BA6,
     ONLY_203F},
    {0x09, "cell_voltage", GR_READ, VOLTAGE, .flags = MEASURED},
    {0x0A, "current_direction", GR_READ_WRITE, .max = 1, .flags = GR_OR_ALL_ONES},
    {0x0B, "apa", GR_READ_WRITE, .flags = GR_COMPUTED, NEW_PARTS},
    {0x0B, "apa", GR_READ_WRITE, .max = 0xFF, .flags = GR_COMPUTED, ONLY_203F},
    {0x0C, "apt", GR_READ_WRITE, .reset = 0x001E},
    {0x0D, "rsoc", GR_READ_WRITE, .unit = "%", .max = 100, .flags = GR_COMPUTED | GAUGED,
     .on_write = gr_lc_rsoc_written},
    {0x0E, "tsense2_thermistor_b", GR_READ_WRITE, .unit = "K", .reset = 3380, NEW_PARTS},
    {0x0F, "ite", GR_READ, .unit = "0.1 %", .max = 1000, .flags = GR_COMPUTED | GAUGED},
    {0x10, "full_charge_capacity", GR_READ, .unit = "0.1 mAh", .reset = 10000, ONLY_205F},
    {0x11, "ic_version", GR_READ, .flags = GR_COMPUTED},
    {0x12, "change_of_the_parameter", GR_READ_WRITE, .max = 4, .on_write = gr_lc_profile_written, NEW_PARTS},
    {0x12, "change_of_the_parameter", GR_READ_WRITE, .max = 1, .on_write = gr_lc_profile_written, ONLY_203F},
    {0x13, "alarm_low_rsoc", GR_READ_WRITE, .unit = "%", .max = 100, ALARM_LIMIT, NEW_PARTS},
    {0x13, "alarm_low_rsoc", GR_READ_WRITE, .unit = "%", .max = 100, .reset = 8, ALARM_LIMIT, ONLY_203F},
    {0x14, "alarm_low_cell_voltage", GR_READ_WRITE, VOLTAGE, .flags = GR_OR_ZERO, ALARM_LIMIT, NEW_PARTS},
    {0x14, "alarm_low_cell_voltage", GR_READ_WRITE, .unit = "mV", ALARM_LIMIT, ONLY_203F},
    {0x15, "ic_power_mode", GR_READ_WRITE, .reset = 2, .min = 1, .max = 2, .on_write = gr_lc_power_mode_written,
     NEW_PARTS},
    {0x15, "ic_power_mode", GR_READ_WRITE, .reset = 1, .min = 1, .max = 2, .on_write = gr_lc_power_mode_written,
     ONLY_203F},
    {0x16, "status_bit", GR_READ_WRITE, .max = 3, .on_write = gr_lc_alarm_setting_written, NEW_PARTS,
     .bit_names = thermistor_bits},
    {0x16, "status_bit", GR_READ_WRITE, .max = 1, ONLY_203F},
    {0x17, "cycle_count", GR_READ, .unit = "cycles", NEW_PARTS},
    {0x18, "design_capacity", GR_READ_WRITE, .unit = "0.1 mAh", .reset = 10000, .min = 400, .max = 0xFFFF,
     .on_write = gr_lc_scaling_written, ONLY_205F},
    {0x19, "battery_status", GR_READ_WRITE, .reset = 0x00C0, .on_write = gr_lc_battery_status_written, NEW_PARTS,
     .bit_names = status_bits},
    {0x1A, "number_of_the_parameter", GR_READ, .reset = 0x1001, NEW_PARTS},
    {0x1A, "number_of_the_parameter", GR_READ, .flags = GR_COMPUTED, ONLY_203F},
    {0x1C, "termination_current_rate", GR_READ_WRITE, .unit = "0.01 C", .reset = 2, .min = 2, .max = 30,
     .on_write = gr_lc_scaling_written, NEW_PARTS},
    {0x1D, "empty_cell_voltage", GR_READ_WRITE, VOLTAGE, .flags = GR_OR_ZERO, NEW_PARTS},
    {0x1E, "ite_offset", GR_READ_WRITE, .unit = "0.1 %", .max = 1000, .on_write = gr_lc_scaling_written, NEW_PARTS},
    {0x1F, "alarm_high_cell_voltage", GR_READ_WRITE, VOLTAGE, .flags = GR_OR_ZERO, ALARM_LIMIT, NEW_PARTS},
    {0x20, "alarm_low_temperature", GR_READ_WRITE, TEMPERATURE, .flags = GR_OR_ZERO, ALARM_LIMIT, NEW_PARTS},
    {0x21, "alarm_high_temperature", GR_READ_WRITE, TEMPERATURE, .flags = GR_OR_ZERO, ALARM_LIMIT, NEW_PARTS},
    {0x22, "alarm_over_charging_current", GR_READ_WRITE, .unit = "uV", .max = 32767, .flags = GR_SIGNED,
     ALARM_LIMIT, ONLY_205F},
    {0x23, "alarm_over_discharging_current", GR_READ_WRITE, .unit = "uV", .min = -32768, .flags = GR_SIGNED,
     ALARM_LIMIT, ONLY_205F},
    {0x24, "total_runtime_low", GR_READ_WRITE, .unit = "min", NEW_PARTS},
    {0x25, "total_runtime_high", GR_READ_WRITE, .max = 0xFF, NEW_PARTS},
    {0x26, "accumulated_temperature_low", GR_READ_WRITE, .unit = "2 K min", NEW_PARTS},
    {0x27, "accumulated_temperature_high", GR_READ_WRITE, NEW_PARTS},
    {0x28, "accumulated_rsoc_low", GR_READ_WRITE, .unit = "% min", NEW_PARTS},
    {0x29, "accumulated_rsoc_high", GR_READ_WRITE, NEW_PARTS},
    {0x2A, "maximum_cell_voltage", GR_READ_WRITE, VOLTAGE, NEW_PARTS},
    {0x2B, "minimum_cell_voltage", GR_READ_WRITE, VOLTAGE, .reset = 5000, NEW_PARTS},
    {0x2C, "maximum_cell_temperature", GR_READ_WRITE, TEMPERATURE, .reset = LC_COLDEST, NEW_PARTS},
    {0x2D, "minimum_cell_temperature", GR_READ_WRITE, TEMPERATURE, .reset = LC_HOTTEST, NEW_PARTS},
    {0x2E, "maximum_cell_current", GR_READ_WRITE, .unit = "uV", .max = 32767, .flags = GR_SIGNED, ONLY_205F},
    {0x2F, "minimum_cell_current", GR_READ_WRITE, .unit = "uV", .min = -32768, .flags = GR_SIGNED, ONLY_205F},
    {0x30, "ambient_temperature", GR_READ, TEMPERATURE, .reset = 0x0BA6, NEW_PARTS},
    {0x31, "sense_resistance", GR_READ_WRITE, .unit = "0.1 mOhm", .reset = 100, .min = 10, .max = 2000, ONLY_205F},
    {0x32, "state_of_health", GR_READ, .unit = "%", .reset = 100, .max = 100, NEW_PARTS},
    {0x33, "dynamic_cell_current", GR_READ, .unit = "uV", .flags = GR_SIGNED | MEASURED, ONLY_205F},
    {0x34, "average_cell_current", GR_READ, .unit = "uV", .flags = GR_SIGNED | MEASURED, ONLY_205F},
    {0x35, "remaining_capacity", GR_READ, .unit = "0.1 mAh", .flags = GR_COMPUTED | GAUGED, ONLY_205F},
    {0x36, "user_id_low", GR_READ, .flags = GR_COMPUTED, NEW_PARTS},
    {0x37, "user_id_high", GR_READ, .flags = GR_COMPUTED, NEW_PARTS},
};
/* clang-format on */

const gr_register_table gr_lc_registers = {rows, GR_COUNT(rows), .size_bytes = 2};
