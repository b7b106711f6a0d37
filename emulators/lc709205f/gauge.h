/* The gauge's state, and what its source files offer one another. */
#ifndef GR_LC709205F_GAUGE_H
#define GR_LC709205F_GAUGE_H

#include "cell/cell.h"
#include "lc709205f/options.h"
#include "lc709205f/profiles.h"
#include "lc709205f/registers.h"
#include "lc709205f/rules.h"
#include "sim/chip.h"

#define LC_ADDRESS 0x0B
#define LC_STARTUP_SAMPLE_COUNT 4
#define LC_INITIAL_RSOC_NS (1500 * GR_US)

enum { LC_PIN_ALARMB };

typedef enum lc_power { LC_OFF, LC_STARTING, LC_READY } lc_power;

typedef enum lc_phase { LC_IDLE, LC_RECEIVING, LC_REPLYING, LC_IGNORING } lc_phase;

typedef struct lc_interface {
    lc_phase phase;
    uint8_t bytes[4]; /* received: command, low, high, CRC; replying: command, then the reply */
    size_t count;
    bool command_then_stop;
    gr_ns last_byte_ns;
    gr_ns awake_from_ns, awake_until_ns; /* LC709203F in Sleep */
} lc_interface;

typedef struct lc_estimate {
    double charge_pct;
    double rate_pct_per_h; /* averaged */
    double latest_rate_pct_per_h;
    double initial_rsoc_mv;
    uint16_t factors_temperature; /* the reading that the two factors were worked out for */
    double resistance_factor, diffusion_factor;
} lc_estimate;

typedef struct lc_ageing {
    unsigned rsoc_decrement_pct;
    gr_ns settled_at_ns;
    bool window_open;
    double window_start_pct, window_mah;
    double learned_mah; /* 0 until the first window closes */
} lc_ageing;

/* The last thermistor conversion. Its inputs rarely change, and it is the costly part of a sample. */
typedef struct lc_conversion {
    double input;
    uint16_t b_k, apt, reading;
} lc_conversion;

typedef struct lc_sampler {
    gr_ns last_sample_ns; /* or the moment of waking, if that is later */
    gr_ns readings_ns, fast_until_ns;
    unsigned coast_samples; /* how many the running timer stands for; 0 for just one */
    double average_uv;
    uint16_t highest_mv;
    lc_conversion tsense1, tsense2;
    gr_ns minute_left_ns;
    unsigned temperature_remainder; /* 0.1 K minutes short of a whole count */
} lc_sampler;

typedef struct lc_flow {
    bool apa_written, entered_operational, status_read, direction_opposed;
    gr_ns rsoc_ready_ns;
    gr_ns first_rsoc_command_ns, rsoc_command_ns, first_stale_read_ns,
        temperature_wrong_since_ns; /* GR_NEVER until it happens */
} lc_flow;

/* Everything that a power-on reset clears. */
typedef struct lc_volatile {
    uint16_t value[LC_CODE_COUNT];
    uint16_t startup_mv[LC_STARTUP_SAMPLE_COUNT];
    unsigned startup_sample_count;
    uint16_t active_alarms;
    lc_interface interface;
    lc_estimate estimate;
    lc_ageing ageing;
    lc_sampler sampler;
    lc_flow flow;
} lc_volatile;

typedef struct lc_gauge {
    gr_chip chip;
    lc_options options;
    const gr_register *row[LC_CODE_COUNT]; /* NULL where this variant has no command */
    lc_power power;
    gr_ns reset_ns;
    lc_volatile ram;
    gr_listener supply_listener;
    gr_cell_watch reset_watch;
    gr_timer startup_timer, sample_timer, minute_timer, initial_rsoc_timer, auto_sleep_timer;

    /* What the rules remember of the host across resets. The chip itself knows neither. */
    bool was_set_up, host_reads_status;
} lc_gauge;

static inline lc_gauge *lc_gauge_of(gr_chip *chip) { return (lc_gauge *)chip; }
static inline bool lc_is(const lc_gauge *gauge, unsigned variants) { return gauge->chip.type->variant & variants; }
static inline gr_ns lc_now_ns(const lc_gauge *gauge) { return gr_chip_now_ns(&gauge->chip); }
static inline bool lc_is_asleep(const lc_gauge *gauge) { return gauge->ram.value[LC_POWER_MODE] == LC_SLEEP; }
static inline int32_t lc_signed(uint16_t raw) { return raw >= 0x8000 ? raw - 0x10000 : raw; }

static inline double lc_temperature_c(const lc_gauge *gauge) {
    return (gauge->ram.value[LC_CELL_TEMPERATURE] - LC_ZERO_C) / 10.0;
}

static inline const lc_profile *lc_profile_of(const lc_gauge *gauge) {
    return gr_lc_profile(gauge->chip.type->variant, (unsigned)gauge->options.profile_code,
                         gauge->ram.value[LC_PROFILE]);
}

/* A first-order low-pass filter. It lands on its input at last, rather than creep through subnormal numbers. */
static inline void lc_average(const lc_gauge *gauge, double *average, double input, double elapsed_s) {
    const double gap = input - *average;
    *average =
        gr_abs(gap) < 1e-9 ? input : *average + gap * elapsed_s / (gauge->options.averaging_time * 1e-9 + elapsed_s);
}

/* power.c */
void gr_lc_power_start(gr_chip *chip);
void gr_lc_power_reset(gr_chip *chip);
void gr_lc_power_mode_written(gr_chip *chip, uint16_t previous);

/* interface.c and framing.c */
extern const gr_i2c_target gr_lc_target;
extern const gr_i2c_framing gr_lc_framing;
uint8_t gr_lc_write_crc(uint8_t code, uint8_t low, uint8_t high);
uint8_t gr_lc_read_crc(uint8_t code, uint8_t low, uint8_t high);

/* front_end.c */
uint16_t gr_lc_measure_mv(lc_gauge *gauge);
void gr_lc_measure_all(lc_gauge *gauge, double elapsed_s);
bool gr_lc_readings_will_hold(const lc_gauge *gauge, gr_ns duration_ns);

/* sampler.c. Stop coasting whenever the cell, a register or an option changes. */
void gr_lc_sample(void *context);
void gr_lc_stop_coasting(gr_chip *chip);

/* estimate.c */
void gr_lc_estimate_from_voltage(lc_gauge *gauge, double voltage_mv);
void gr_lc_estimate_track(lc_gauge *gauge, double elapsed_s);
void gr_lc_estimate_settle(gr_chip *chip);
void gr_lc_finish_initial_rsoc(void *context);
void gr_lc_before_rsoc_written(gr_chip *chip, uint16_t previous);
void gr_lc_initial_rsoc_written(gr_chip *chip, uint16_t previous);
void gr_lc_profile_written(gr_chip *chip, uint16_t previous);
void gr_lc_rsoc_written(gr_chip *chip, uint16_t previous);
void gr_lc_scaling_written(gr_chip *chip, uint16_t previous);

/* ageing.c */
void gr_lc_ageing_restart_window(lc_gauge *gauge);
void gr_lc_ageing_track(lc_gauge *gauge, double elapsed_s, uint16_t previous_rsoc);
void gr_lc_ageing_publish(lc_gauge *gauge);

/* history.c */
void gr_lc_history_track(lc_gauge *gauge);
void gr_lc_history_minute(void *context);

/* alarms.c */
void gr_lc_alarms_update(lc_gauge *gauge);
void gr_lc_alarms_release(lc_gauge *gauge);
void gr_lc_alarm_setting_written(gr_chip *chip, uint16_t previous);
void gr_lc_battery_status_written(gr_chip *chip, uint16_t previous);

/* flow.c */
void gr_lc_flow_check_read(lc_gauge *gauge, const gr_register *row);
void gr_lc_flow_check_write(lc_gauge *gauge, uint8_t code, uint16_t value);
void gr_lc_flow_check_sample(lc_gauge *gauge);

#endif
