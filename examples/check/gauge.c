#include "gauge.h"

#include <gaugerig/port.h>

enum { ADDRESS = 0x0B, TRY_COUNT = 3 };
enum { CELL_VOLTAGE = 0x09, APA = 0x0B, ALARM_LOW_CELL_VOLTAGE = 0x14, IC_POWER_MODE = 0x15, BATTERY_STATUS = 0x19 };
enum { APA_FOR_1000_MAH = 0x2D2D, OPERATIONAL = 1, INITIALIZED = 1 << 7 };

static uint8_t crc_add(uint8_t crc, uint8_t byte) {
    unsigned remainder = crc ^ byte;
    for (int bit = 0; bit < 8; bit++) remainder = remainder & 0x80 ? remainder << 1 ^ 0x107 : remainder << 1;
    return (uint8_t)remainder;
}

static uint8_t crc_of_command(uint8_t command) { return crc_add(crc_add(0, ADDRESS << 1), command); }

static bool read_register(uint8_t command, uint16_t *value) {
    const uint8_t crc_before_reply = crc_add(crc_of_command(command), ADDRESS << 1 | 1);
    for (int try_index = 0; try_index < TRY_COUNT; try_index++) {
        uint8_t reply[3];
        const int status = gr_i2c_transfer(ADDRESS, &command, 1, reply, sizeof reply);
        if (status == GR_I2C_BUS_STUCK) gr_i2c_recover();
        if (status != GR_I2C_OK || crc_add(crc_add(crc_before_reply, reply[0]), reply[1]) != reply[2]) continue;
        *value = (uint16_t)(reply[1] << 8 | reply[0]);
        return true;
    }
    return false;
}

/* The gauge acknowledges a write that it discards, so only reading back shows that one arrived. */
static bool write_register(uint8_t command, uint16_t value) {
    const uint8_t low = (uint8_t)value, high = (uint8_t)(value >> 8);
    const uint8_t bytes[] = {command, low, high, crc_add(crc_add(crc_of_command(command), low), high)};
    uint16_t stored = 0;
    return gr_i2c_transfer(ADDRESS, bytes, sizeof bytes, NULL, 0) == GR_I2C_OK && read_register(command, &stored) &&
           (command == BATTERY_STATUS ? !(stored & INITIALIZED) : stored == value);
}

bool gauge_start(uint16_t alarm_below_mv) {
    gr_delay_us(90000); /* T_INIT */
    const bool is_started = write_register(APA, APA_FOR_1000_MAH) &&
                            write_register(ALARM_LOW_CELL_VOLTAGE, alarm_below_mv) &&
                            write_register(IC_POWER_MODE, OPERATIONAL) && write_register(BATTERY_STATUS, 0);
    gr_delay_us(20000); /* the first sample */
    return is_started;
}

bool gauge_is_started(void) {
    uint16_t status = 0;
    return read_register(BATTERY_STATUS, &status) && !(status & INITIALIZED);
}

bool gauge_read_voltage(uint16_t *voltage_mv) { return read_register(CELL_VOLTAGE, voltage_mv); }
