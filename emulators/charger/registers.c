/* The register map and its protocol: a command byte, then one word, low byte first. */
#include "charger/state.h"

#define SET .flags = GR_COMPUTED

/* The ranges are the toolbox's, from Table 2 of the charging note. */
static const gr_register rows[CH_REGISTER_COUNT] = {
    {0x00, "id", GR_READ, GR_IDENTITY, .reset = 0x4752},
    {0x01, "state", GR_READ, GR_STATUS, .flags = GR_COMPUTED},
    {0x02, "fault", GR_READ, GR_STATUS, .reset = 0},
    {0x03, "control", GR_READ_WRITE, GR_SETTING, .max = 3, SET},
    {0x04, "capacity", GR_READ_WRITE, GR_SETTING, .unit = "mAh", .min = 20, .max = 500, SET},
    {0x05, "charge_voltage", GR_READ_WRITE, GR_SETTING, .unit = "mV", .min = 4200, .max = 4400, SET},
    {0x06, "charge_current", GR_READ_WRITE, GR_SETTING, .unit = "mA", .min = 10, .max = 400, SET},
    {0x07, "precharge_voltage", GR_READ_WRITE, GR_SETTING, .unit = "mV", .min = 2900, .max = 3100, SET},
    {0x08, "precharge_current", GR_READ_WRITE, GR_SETTING, .unit = "0.1 mA", .min = 10, .max = 50, SET},
    {0x09, "recharge_gap", GR_READ_WRITE, GR_SETTING, .unit = "mV", .reset = 200, .min = 50, .max = 500},
    {0x0A, "precharge_timeout", GR_READ_WRITE, GR_SETTING, .unit = "min", .reset = 30, .min = 1, .max = 1440},
    {0x0B, "cc_timeout", GR_READ_WRITE, GR_SETTING, .unit = "min", .reset = 180, .min = 1, .max = 1440},
    {0x0C, "cv_timeout", GR_READ_WRITE, GR_SETTING, .unit = "min", .reset = 360, .min = 1, .max = 1440},
    {0x0D, "cell_voltage", GR_READ, GR_MEASURES(GR_CELL_VOLTAGE_MV, 1), .unit = "mV", .flags = GR_COMPUTED},
    {0x0E, "output_current", GR_READ, GR_MEASURES(GR_CHARGER_CURRENT_MA, 0.1), .unit = "0.1 mA", .flags = GR_COMPUTED},
    {0x0F, "cell_temperature", GR_READ, GR_MEASURES(GR_CELL_TEMPERATURE_C, 0.1), .unit = "0.1 C",
     .flags = GR_COMPUTED | GR_SIGNED},
};

const gr_register_table gr_ch_registers = {rows, CH_REGISTER_COUNT, .size_bytes = 2};

const char *gr_ch_conflict(const uint16_t *value) {
    if (2 * value[CH_CHARGE_CURRENT] > 3 * value[CH_CAPACITY])
        return "the charge current is over 150 % of the capacity";
    if (2 * value[CH_PRECHARGE_CURRENT] > value[CH_CAPACITY])
        return "the pre-charge current is over 5 % of the capacity";
    return NULL;
}

uint32_t gr_ch_peek(const gr_chip *chip, const gr_register *row) {
    const ch_charger *charger = (const ch_charger *)chip;
    switch (row->code) {
    case CH_STATE: return charger->state;
    case CH_CELL_VOLTAGE: return (uint16_t)gr_round_into(gr_stage_vbat_mv(&charger->stage), 0, UINT16_MAX);
    case CH_OUTPUT_CURRENT: return (uint16_t)gr_round_into(10 * gr_stage_current_ma(&charger->stage), 0, UINT16_MAX);
    case CH_CELL_TEMPERATURE: return (uint16_t)gr_round_into(10 * gr_ch_temperature_c(charger), -600, 1500);
    default: return charger->value[row->code];
    }
}

static gr_i2c_answer on_start(gr_chip *chip, uint8_t address_byte, uint32_t speed_hz) {
    ch_interface *interface = &ch_charger_of(chip)->interface;
    (void)speed_hz;
    interface->count = 0;
    if (address_byte & 1) interface->word = (uint16_t)gr_ch_peek(chip, &rows[interface->pointer]);
    return (gr_i2c_answer){.ack = true};
}

static bool store(ch_charger *charger, const gr_register *row, uint16_t word) {
    const uint16_t previous = charger->value[row->code];
    charger->value[row->code] = word;
    if (!gr_register_accepts(&gr_ch_registers, row, word) || gr_ch_conflict(charger->value)) {
        charger->value[row->code] = previous;
        gr_chip_report(&charger->chip, CH_RULE_BAD_VALUE, row->code, word);
        return false;
    }
    if (row->code == CH_CONTROL && !(word & CH_ENABLE)) gr_ch_forget(charger);
    else gr_ch_update(&charger->chip);
    return true;
}

static gr_i2c_answer on_write(gr_chip *chip, uint8_t byte) {
    ch_charger *charger = ch_charger_of(chip);
    ch_interface *interface = &charger->interface;
    const gr_register *row = &rows[interface->pointer];
    if (interface->count > 2) return (gr_i2c_answer){.ack = false};

    const unsigned position = interface->count++;
    if (position == 0 ? byte >= CH_REGISTER_COUNT : row->access == GR_READ) {
        gr_chip_report(chip, CH_RULE_BAD_REGISTER, position == 0 ? byte : row->code, 0);
        interface->count = 3;
        return (gr_i2c_answer){.ack = false};
    }
    if (position == 0) interface->pointer = byte;
    if (position == 1) interface->word = byte;
    return (gr_i2c_answer){.ack = position < 2 || store(charger, row, (uint16_t)(interface->word | byte << 8))};
}

static gr_i2c_answer on_read(gr_chip *chip) {
    ch_interface *interface = &ch_charger_of(chip)->interface;
    const uint8_t byte = (uint8_t)interface->word;
    interface->word = (uint16_t)(0xFF00 | interface->word >> 8);
    return (gr_i2c_answer){.byte = byte};
}

static void on_stop(gr_chip *chip) { (void)chip; }

const gr_i2c_target gr_ch_target = {.start = on_start, .write = on_write, .read = on_read, .stop = on_stop};
