/* The standard commands, and what each one reads as. */
#include "bq35100/gauge.h"

#define RESULT (GR_COMPUTED | BQ_RESULT)
#define KELVIN .offset = (-BQ_ZERO_C_DK)

static const char *const control_bits[GR_NAMED_BIT_COUNT] = {
    [0] = "GA",       [3] = "EOS_BAD_OCV", [4] = "SOH_MERIT", [5] = "SOH_ERR", [6] = "G_DONE",
    [7] = "INITCOMP", [8] = "OCVFAIL",     [9] = "LTEN",      [10] = "CCA",    [11] = "BCA",
    [12] = "CalMode", [13] = "SEC0",       [14] = "SEC1",     [15] = "FLASHF"};
static const char *const status_bits[GR_NAMED_BIT_COUNT] = {[0] = "DSG", [2] = "ALERT"};
static const char *const alert_bits[GR_NAMED_BIT_COUNT] = {
    [0] = "INITCOMP", [1] = "G_DONE", [3] = "EOS", [4] = "SOH_LOW", [5] = "TEMPHIGH", [6] = "TEMPLOW", [7] = "BATLOW"};

static const gr_register rows[] = {
    {0x00, "control", GR_READ_WRITE, GR_STATUS, .host_bits = BQ_GA | BQ_CAL_MODE,
     .flags = GR_COMPUTED | GR_BITS_ON_READ, .bit_names = control_bits},
    {0x02, "accumulated_capacity", GR_READ, GR_MEASURES(GR_ACCUMULATED_CHARGE_MAH, 0.001), .unit = "uAh",
     .flags = RESULT | GR_SIGNED, .size_bytes = 4},
    {0x06, "temperature", GR_READ_WRITE, GR_MEASURES(GR_CELL_TEMPERATURE_C, 0.1), KELVIN, .unit = "0.1 K",
     .flags = RESULT},
    {0x08, "voltage", GR_READ, GR_MEASURES(GR_CELL_VOLTAGE_MV, 1), .unit = "mV", .flags = RESULT},
    {0x0A, "battery_status", GR_READ, GR_STATUS, .flags = GR_COMPUTED, .size_bytes = 1, .bit_names = status_bits},
    {0x0B, "battery_alert", GR_READ, GR_STATUS, .flags = GR_COMPUTED, .size_bytes = 1, .bit_names = alert_bits},
    {0x0C, "current", GR_READ, GR_MEASURES(GR_CELL_CURRENT_MA, 1), .unit = "mA", .flags = RESULT | GR_SIGNED},
    {0x16, "scaled_r", GR_READ, GR_MEASURES(GR_SCALED_RESISTANCE_MOHM, 1), .unit = "mOhm", .flags = RESULT},
    {0x22, "measured_z", GR_READ, GR_MEASURES(GR_RESISTANCE_MOHM, 1), .unit = "mOhm", .flags = RESULT},
    {0x28, "internal_temperature", GR_READ, GR_MEASURES(GR_DIE_TEMPERATURE_C, 0.1), KELVIN, .unit = "0.1 K",
     .flags = RESULT},
    /* A primary cell's health is the charge that it has left. */
    {0x2E, "state_of_health", GR_READ, GR_MEASURES(GR_STATE_OF_CHARGE_PCT, 1), .unit = "%", .flags = RESULT,
     .size_bytes = 1},
    {0x3C, "design_capacity", GR_READ, GR_WINDOW, .unit = "mAh", .flags = GR_COMPUTED},
    {0x3E, "manufacturer_access_control", GR_READ_WRITE, GR_COMMAND, .reset = 0},
    {0x40, "mac_data", GR_READ_WRITE, GR_WINDOW, .reset = 0},
    {0x60, "mac_data_sum", GR_READ_WRITE, GR_WINDOW, .size_bytes = 1},
    {0x61, "mac_data_len", GR_READ_WRITE, GR_WINDOW, .size_bytes = 1},
    /* These follow the cell in calibration mode only. With EXTVCELL, the voltage is in counts and has no scale. */
    {0x79, "cal_count", GR_READ, GR_STATUS, .size_bytes = 1},
    {0x7A, "cal_current", GR_READ, GR_MEASURES(GR_CELL_CURRENT_MA, BQ_UV_PER_COUNT),
     .offset = -BQ_TYPICAL_OFFSET_COUNTS, .over_option = "sense_mohm", .unit = "counts", .flags = GR_SIGNED},
    {0x7C, "cal_voltage", GR_READ, GR_MEASURES(GR_CELL_VOLTAGE_MV, 1), .unit = "mV or counts", .flags = GR_SIGNED},
    {0x7E, "cal_temperature", GR_READ, GR_MEASURES(GR_CELL_TEMPERATURE_C, 0.1), KELVIN, .unit = "0.1 K"},
};

const gr_register_table gr_bq_registers = {rows, GR_COUNT(rows), .size_bytes = 2};

static uint32_t control_status(const bq_gauge *gauge) {
    return gauge->ram.status | (uint32_t)gauge->ram.security.mode << BQ_SEC_SHIFT |
           (bq_config(gauge, BQ_LF_EN) ? BQ_LTEN : 0);
}

static uint32_t result(const bq_gauge *gauge, int32_t code) {
    const bq_volatile *ram = &gauge->ram;
    switch (code) {
    case BQ_ACCUMULATED_CAPACITY:
        return (uint32_t)gr_round_into(1000 * gr_bq_published_mah(gauge), INT32_MIN + 1, INT32_MAX - 1);
    case BQ_TEMPERATURE: return ram->readings.temperature;
    case BQ_VOLTAGE: return ram->readings.voltage_mv;
    case BQ_CURRENT: return (uint16_t)gr_round_into(ram->readings.current_ma, INT16_MIN, INT16_MAX);
    case BQ_SCALED_R: return ram->eos.scaled_mohm;
    case BQ_MEASURED_Z: return ram->eos.measured_mohm;
    case BQ_INTERNAL_TEMPERATURE: return ram->readings.die_temperature;
    default: return (uint32_t)gr_clamp(gr_bq_get(gauge, BQ_DF_STATE_OF_HEALTH), 0, 100);
    }
}

uint32_t gr_bq_command_value(const gr_chip *chip, const gr_register *row) {
    const bq_gauge *gauge = (const bq_gauge *)chip;
    const bq_volatile *ram = &gauge->ram;
    if (!gauge->powered) return 0;
    if (row->flags & BQ_RESULT) return bq_status(gauge, BQ_INITCOMP) ? result(gauge, row->code) : 0;

    switch (row->code) {
    case BQ_CONTROL: return control_status(gauge);
    case BQ_BATTERY_STATUS:
        return (ram->readings.discharging ? BQ_STATUS_DSG : 0U) | (ram->alerts.pin_active ? BQ_STATUS_ALERT : 0U);
    case BQ_BATTERY_ALERT: return ram->alerts.shown;
    case BQ_DESIGN_CAPACITY: return (uint16_t)(int32_t)gr_bq_get(gauge, BQ_DF_DESIGN_CAPACITY);
    case BQ_CAL_COUNT: return ram->calibration.count;
    case BQ_CAL_CURRENT: return (uint16_t)ram->calibration.current_counts;
    case BQ_CAL_VOLTAGE: return ram->calibration.voltage;
    case BQ_CAL_TEMPERATURE: return ram->calibration.temperature;
    default: {
        const uint8_t *bytes = &ram->mac.bytes[row->code - BQ_MAC];
        return row->size_bytes == 1 ? bytes[0] : bytes[0] | (uint32_t)bytes[1] << 8;
    }
    }
}
