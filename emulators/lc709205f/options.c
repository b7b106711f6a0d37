#include "lc709205f/gauge.h"

#define FIELD(member) GR_OPTION_FIELD(lc_options, member)
#define US 1e3
#define MS 1e6
#define S 1e9

static const char *const refusals[] = {"ack", "nack", NULL};
static const char *const range_policies[] = {"ignore", "clamp", "store", NULL};
static const char *const roundings[] = {"nearest", "down", "up", NULL};
static const char *const status_policies[] = {"store", "clear_only", NULL};
static const char *const profile_codes[] = {"0301", "0601", "0504", "0706", NULL};

/* clang-format off */
static const gr_option rows[] = {
    {FIELD(sense_mohm), GR_OPTION_NUMBER, 10, 0.1, 1000, .variants = LC_205F,
     .help = "The shunt on the board, whatever register 0x31 says."},
    {FIELD(ambient_c), GR_OPTION_NUMBER, 25, -60, 150, .live = true, .variants = LC_204F_205F,
     .help = "Temperature of the 10 kOhm thermistor on TSENSE2."},
    {FIELD(ambient_thermistor_b_k), GR_OPTION_NUMBER, 3380, 1000, 10000, .variants = LC_204F_205F,
     .help = "B constant of that thermistor."},
    {FIELD(voltage_error_mv), GR_OPTION_NUMBER, 0, -500, 500, .live = true,
     .help = "Offset in every voltage sample. The datasheet allows 7.5 mV at 25 C and 20 mV over temperature."},
    {FIELD(noise_mv), GR_OPTION_NUMBER, 0, 0, 500, .live = true, .help = "Peak of seeded noise on the voltage."},
    {FIELD(noise_uv), GR_OPTION_NUMBER, 0, 0, 10000, .live = true, .variants = LC_205F,
     .help = "Peak of seeded noise across the shunt."},
    {FIELD(user_id), GR_OPTION_INTEGER, 0, 0, 4294967295.0, .variants = LC_204F_205F,
     .help = "Contents of 0x36 and 0x37. The protocol that writes them is not public."},
    {FIELD(ic_version), GR_OPTION_INTEGER, 1, 0, 0xFFFF, .variants = LC_204F_205F,
     .help = "Contents of 0x11. The real value is not published."},
    {FIELD(ic_version), GR_OPTION_INTEGER, 0x2717, 0, 0xFFFF, .variants = LC_203F,
     .help = "Contents of 0x11. The default, 0x2717, is unconfirmed."},
    {FIELD(profile_code), GR_OPTION_CHOICE, 0, .choices = profile_codes, .variants = LC_203F,
     .help = "Contents of 0x1A in hex, by order code: the battery types of profiles 0 and 1."},
    {FIELD(sleeps_after_reset), GR_OPTION_FLAG, 0, 0, 1, .variants = LC_203F,
     .help = "The WLCSP part falls asleep 1 s after a reset unless 0x15 is written."},

    {FIELD(init_time), GR_OPTION_DURATION, 90 * MS, 50 * MS, 10 * S,
     .help = "T_INIT, during which the address gets a NACK. The default is the datasheet's maximum."},
    {FIELD(stretch), GR_OPTION_DURATION, 20 * US, 0, 10 * S, .live = true,
     .help = "SCL is held this long before a reply and after a write. No figure is published."},
    {FIELD(bus_timeout), GR_OPTION_DURATION, 13 * S, 12 * S, 14 * S, .variants = LC_204F_205F,
     .help = "T_TMO: a transfer that stalls this long is dropped."},
    {FIELD(bus_timeout), GR_OPTION_DURATION, 10 * S, 9 * S, 11 * S, .variants = LC_203F,
     .help = "T_TMO: a transfer that stalls this long is dropped."},
    {FIELD(wake_time), GR_OPTION_DURATION, 0, 0, 400 * US, .variants = LC_203F,
     .help = "How long the interface stays deaf after the lost transfer that wakes it."},
    {FIELD(first_sample_delay), GR_OPTION_DURATION, 10 * MS, 0, 60 * S,
     .help = "From entering Operational mode to the first fresh sample."},
    {FIELD(fast_sample_period), GR_OPTION_DURATION, 997 * MS, 10 * MS, 60 * S,
     .help = "Sampling period for 30 s after a change. Not round, so that it does not lock to a pulsed load."},
    {FIELD(slow_sample_period), GR_OPTION_DURATION, 1997 * MS, 10 * MS, 600 * S,
     .help = "Sampling period once the cell is steady."},
    {FIELD(averaging_time), GR_OPTION_DURATION, 30 * S, 1 * MS, 3600 * S, .variants = LC_204F_205F,
     .help = "Time constant of the average current and of the rate behind the times to empty and full."},

    {FIELD(apa_at_reset), GR_OPTION_INTEGER, 0, 0, 0xFFFF, .help = "The datasheet gives APA no reset value."},
    {FIELD(on_bad_crc), GR_OPTION_CHOICE, LC_REFUSE_SILENTLY, .choices = refusals, .live = true,
     .help = "Answer to a wrong CRC byte. The write is discarded either way."},
    {FIELD(on_bad_register), GR_OPTION_CHOICE, LC_REFUSE_SILENTLY, .choices = refusals, .live = true,
     .help = "Answer to a prohibited code or the wrong direction. After an ACK, a read gives 0xFFFF."},
    {FIELD(on_out_of_range), GR_OPTION_CHOICE, LC_RANGE_IGNORE, .choices = range_policies, .live = true,
     .help = "What becomes of a value outside the register's range."},
    {FIELD(on_status_write), GR_OPTION_CHOICE, LC_STATUS_STORE, .choices = status_policies, .live = true,
     .variants = LC_204F_205F, .help = "Whether writing 1 to a flag in 0x19 sets it."},
    {FIELD(rsoc_rounding), GR_OPTION_CHOICE, LC_ROUND_NEAREST, .choices = roundings,
     .help = "How ITE becomes whole percent."},
};
/* clang-format on */

const gr_option_table gr_lc_options = {rows, GR_COUNT(rows)};
