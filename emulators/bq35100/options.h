/* The board around the gauge, its measurement errors, and behaviour that no source settles. */
#ifndef GR_BQ35100_OPTIONS_H
#define GR_BQ35100_OPTIONS_H

#include "sim/option.h"

enum { BQ_BOOT_STRETCH, BQ_BOOT_NACK };
enum { BQ_REFUSE_SILENTLY, BQ_REFUSE_WITH_FLASHF };
enum { BQ_APPLY_AT_ONCE, BQ_APPLY_AFTER_RESET };
enum { BQ_AUTH_FORWARD, BQ_AUTH_REVERSED };

typedef struct bq_options {
    double sense_mohm, divider_ratio, supply_mv, supply_ua, die_temp_c, chem_id, design_life;
    double voltage_error_mv, divider_error_pct, current_gain_error_pct, cc_offset_error_uv, board_offset_error_uv;
    double die_temp_error_c, thermistor_error_c, noise_mv;
    double boot_time, init_time, stretch, bus_timeout, flash_write_time, stop_time, new_battery_time;
    double offset_time, auth_time, key_time, mode_change_time;
    double dsg_threshold_ma, ocv_current_limit_ma, eos_quiet_ma;
    double during_boot, on_refused_write, settings_apply, auth_byte_order, auto_increment;
} bq_options;

extern const gr_option_table gr_bq_options;

#endif
