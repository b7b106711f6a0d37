/* The board around the gauge, and behaviour that no source settles. The table in options.c explains each one. */
#ifndef GR_LC709205F_OPTIONS_H
#define GR_LC709205F_OPTIONS_H

#include "sim/option.h"

enum { LC_REFUSE_SILENTLY, LC_REFUSE_WITH_NACK };
enum { LC_RANGE_IGNORE, LC_RANGE_CLAMP, LC_RANGE_STORE };
enum { LC_ROUND_NEAREST, LC_ROUND_DOWN, LC_ROUND_UP };
enum { LC_STATUS_STORE, LC_STATUS_CLEAR_ONLY };

typedef struct lc_options {
    double sense_mohm, ambient_c, ambient_thermistor_b_k;
    double voltage_error_mv, noise_mv, noise_uv;
    double user_id, ic_version, profile_code, sleeps_after_reset;
    double init_time, stretch, bus_timeout, wake_time;
    double first_sample_delay, fast_sample_period, slow_sample_period, averaging_time;
    double apa_at_reset, on_bad_crc, on_bad_register, on_out_of_range, on_status_write, rsoc_rounding;
} lc_options;

extern const gr_option_table gr_lc_options;

#endif
