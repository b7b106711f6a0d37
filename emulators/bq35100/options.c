#include "bq35100/gauge.h"

#define FIELD(member) GR_OPTION_FIELD(bq_options, member)
#define MS 1e6
#define S 1e9
#define YEAR (365.25 * 86400 * S)

static const char *const boot_answers[] = {"stretch", "nack", NULL};
static const char *const refusals[] = {"silent", "flashf", NULL};
static const char *const moments[] = {"at_once", "after_reset", NULL};
static const char *const orders[] = {"forward", "reversed", NULL};

/* clang-format off */
static const gr_option rows[] = {
    {FIELD(sense_mohm), GR_OPTION_NUMBER, 100, 1, 10000, .help = "The shunt on the board. CC Gain must match it."},
    {FIELD(divider_ratio), GR_OPTION_NUMBER, 14.5, 1, 100,
     .help = "Pack voltage over VIN, for EXTVCELL. The default matches the default VIN Gain."},
    {FIELD(supply_mv), GR_OPTION_NUMBER, GR_UNSET, 0, 5500, .live = true,
     .help = "A separate supply for REGIN. By default the cell powers the gauge."},
    {FIELD(supply_ua), GR_OPTION_NUMBER, 0, 0, 10000,
     .help = "Drawn from the cell while GE is high. The TIDA-01546 circuit takes about 400."},
    {FIELD(die_temp_c), GR_OPTION_NUMBER, GR_UNSET, -60, 150, .live = true,
     .help = "Temperature of the die. By default it is the cell's."},
    {FIELD(chem_id), GR_OPTION_INTEGER, 0x0606, 0, 0xFFFF,
     .help = "The answer to CHEM_ID, by default 0x0606. It does not change the gauging."},
    {FIELD(design_life), GR_OPTION_DURATION, 10 * YEAR, 86400 * S, 100 * YEAR,
     .help = "How long the flash must last, for the flash_wear rule."},

    {FIELD(voltage_error_mv), GR_OPTION_NUMBER, 0, -500, 500, .live = true,
     .help = "Error on BAT. Pack V Offset removes it."},
    {FIELD(divider_error_pct), GR_OPTION_NUMBER, 0, -50, 50, .live = true,
     .help = "Error on VIN. VIN Gain removes it."},
    {FIELD(current_gain_error_pct), GR_OPTION_NUMBER, 0, -50, 50, .live = true,
     .help = "Error in the current. CC Gain removes it from Current, and CC Delta from the total."},
    {FIELD(cc_offset_error_uv), GR_OPTION_NUMBER, 0, -5000, 5000, .live = true,
     .help = "Offset in the coulomb counter. CC_OFFSET removes it."},
    {FIELD(board_offset_error_uv), GR_OPTION_NUMBER, 0, -35, 35, .live = true,
     .help = "Offset on the board. BOARD_OFFSET removes it."},
    {FIELD(die_temp_error_c), GR_OPTION_NUMBER, 0, -12, 12, .live = true, .help = "Int Temp Offset removes it."},
    {FIELD(thermistor_error_c), GR_OPTION_NUMBER, 0, -12, 12, .live = true, .help = "Ext Temp Offset removes it."},
    {FIELD(noise_mv), GR_OPTION_NUMBER, 0, 0, 500, .live = true, .help = "Peak of seeded noise on the voltage."},

    {FIELD(boot_time), GR_OPTION_DURATION, 113.5 * MS, 0, 10 * S,
     .help = "From GE rising until the gauge serves the bus. A driver that waits 10 ms saw a stretch of 103.5 ms."},
    {FIELD(during_boot), GR_OPTION_CHOICE, BQ_BOOT_STRETCH, .choices = boot_answers,
     .help = "What an access gets before then."},
    {FIELD(init_time), GR_OPTION_DURATION, 250 * MS, 1 * MS, 10 * S,
     .help = "From GE rising to INITCOMP: the datasheet's power-up delay."},
    {FIELD(stretch), GR_OPTION_DURATION, 0.1 * MS, 0, 10 * S, .live = true,
     .help = "SCL is held this long after each address."},
    {FIELD(bus_timeout), GR_OPTION_DURATION, 2 * S, 10 * MS, 60 * S,
     .help = "The gauge lets go of a stalled bus after this long."},
    {FIELD(flash_write_time), GR_OPTION_DURATION, 20 * MS, 0.001 * MS, 10 * S,
     .help = "One flash write. An access during it is stretched to its end."},
    {FIELD(stop_time), GR_OPTION_DURATION, 200 * MS, 0, 60 * S,
     .help = "From GAUGE_STOP to the save that precedes G_DONE, outside EOS mode."},
    {FIELD(new_battery_time), GR_OPTION_DURATION, 600 * MS, 0, 60 * S, .help = "From NEW_BATTERY to its effect."},
    {FIELD(offset_time), GR_OPTION_DURATION, 8 * S, 1 * MS, 60 * S, .help = "Length of CC_OFFSET and BOARD_OFFSET."},
    {FIELD(auth_time), GR_OPTION_DURATION, 200 * MS, 0, 10 * S, .help = "From a challenge to its digest."},
    {FIELD(key_time), GR_OPTION_DURATION, 4 * S, 1 * MS, 3600 * S, .help = "Longest gap between the two key words."},
    {FIELD(mode_change_time), GR_OPTION_DURATION, 4 * S, 0, 60 * S,
     .help = "A change of security mode this soon after another is ignored."},

    {FIELD(dsg_threshold_ma), GR_OPTION_NUMBER, 0, 0, 1000, .help = "DSG is set from this discharge current up."},
    {FIELD(ocv_current_limit_ma), GR_OPTION_NUMBER, 1, 0, 1000,
     .help = "A larger load during the first voltage sample sets OCVFAIL."},
    {FIELD(eos_quiet_ma), GR_OPTION_NUMBER, 15, 0, 1000,
     .help = "A larger load between GAUGE_STOP and G_DONE counts as a second pulse."},
    {FIELD(on_refused_write), GR_OPTION_CHOICE, BQ_REFUSE_SILENTLY, .choices = refusals, .live = true,
     .help = "How a flash write shows that it was refused, for its checksum, the seal or the voltage."},
    {FIELD(settings_apply), GR_OPTION_CHOICE, BQ_APPLY_AT_ONCE, .choices = moments,
     .help = "When a value that the host wrote to flash takes effect."},
    {FIELD(auth_byte_order), GR_OPTION_CHOICE, BQ_AUTH_FORWARD, .choices = orders,
     .help = "Order of the challenge and the digest on the wire. Other TI gauges reverse them."},
    {FIELD(auto_increment), GR_OPTION_FLAG, 1, 0, 1,
     .help = "Whether reading a whole flash block through its length byte moves on to the next block."},
};
/* clang-format on */

const gr_option_table gr_bq_options = {rows, GR_COUNT(rows)};
