/* The gauge's state, and what its source files offer one another. */
#ifndef GR_BQ35100_GAUGE_H
#define GR_BQ35100_GAUGE_H

#include "bq35100/commands.h"
#include "bq35100/flash_map.h"
#include "bq35100/options.h"
#include "bq35100/rules.h"
#include "cell/cell.h"
#include "sim/chip.h"

#define BQ_ADDRESS 0x55
#define BQ_BLOCK_SIZE 32
#define BQ_DIGEST_SIZE 20
#define BQ_THRESHOLD_COUNT 4
#define BQ_ZERO_C_DK 2731.5
#define BQ_UV_PER_COUNT 4.768 /* from the default CC Gain with 100 mOhm */
#define BQ_DELTA_PER_GAIN 1193046.0
#define BQ_TYPICAL_OFFSET_COUNTS (-87.5) /* the default CC Offset, which is in sixteenths */

enum { BQ_PIN_GE, BQ_PIN_ALERT };
enum { BQ_FAULT_FLASH_FAILED, BQ_FAULT_FLASH_INTERRUPTED };

typedef struct bq_interface {
    bool addressed, has_command;
    uint8_t pointer, read_from;
    bool first_read;
    const gr_register *latched_row; /* a value does not change between its bytes */
    uint32_t latched_value;
    uint8_t low_byte; /* of Control or Temperature, awaiting the high one */
    gr_ns last_byte_ns;
} bq_interface;

typedef struct bq_mac {
    uint8_t bytes[BQ_MAC_LENGTH + 1 - BQ_MAC];
    bool sum_written;
    uint16_t previous_subcommand;
} bq_mac;

typedef struct bq_access {
    bq_security mode;
    bool has_first_key, has_changed;
    gr_ns first_key_ns, changed_ns;
} bq_access;

typedef struct bq_readings {
    uint16_t voltage_mv, temperature, die_temperature, host_temperature;
    uint16_t first_voltage_mv;
    double current_ma;
    bool discharging, over_range;
    gr_ns taken_ns;
} bq_readings;

/* Charge through the shunt, in ADC counts times hours. It is brought up to date whenever the current changes. */
typedef struct bq_counter {
    double counts;      /* the present input, less the stored offsets */
    double count_hours; /* since the last sample */
    gr_ns counted_ns;
    double total_mah; /* as of the last sample */
    bool steady;      /* the input has not changed since the last sample */
    unsigned coast_s; /* how many samples the running timer stands for; 0 for just one */
} bq_counter;

typedef struct bq_alerts {
    uint8_t conditions, shown;
    bool pin_active;
    gr_ns since_ns[BQ_THRESHOLD_COUNT]; /* while counting towards a set time */
    uint8_t counting;
} bq_alerts;

typedef struct bq_eos {
    bool relaxing, disturbed;
    double load_ma;                    /* at the last change */
    double pulse_ma, pulse_voltage_mv; /* of the largest pulse so far */
    unsigned high_sample_count;
    uint16_t measured_mohm, scaled_mohm;
} bq_eos;

typedef struct bq_calibration {
    uint8_t count;
    int16_t current_counts;
    uint16_t voltage, temperature;
} bq_calibration;

/* Everything that is lost when GE falls. */
typedef struct bq_volatile {
    uint16_t status; /* CONTROL_STATUS, without the bits that follow from other state */
    bool has_first_result, stopping, was_started, done_after_write;
    bq_interface interface;
    bq_mac mac;
    bq_access security;
    bq_readings readings;
    bq_counter counter;
    bq_alerts alerts;
    bq_eos eos;
    bq_calibration calibration;
    uint8_t working[BQ_DF_SIZE];   /* the flash values in force, and results that are not yet saved */
    bool awaits_reset[BQ_DF_SIZE]; /* a setting that is stored but not in force, which no save may undo */
    uint8_t staged[BQ_DF_SIZE];
    bool is_staged[BQ_DF_SIZE], has_staged;
} bq_volatile;

enum {
    BQ_INIT_TIMER,
    BQ_SAMPLE_TIMER,
    BQ_STOP_TIMER,
    BQ_FLASH_TIMER,
    BQ_PULSE_TIMER,
    BQ_OFFSET_TIMER,
    BQ_AUTH_TIMER,
    BQ_NEW_BATTERY_TIMER,
    BQ_TIMER_COUNT
};

typedef struct bq_gauge {
    gr_chip chip;
    bq_options options;
    const gr_register *row_at[BQ_CODE_COUNT]; /* for each byte of the command space */
    uint8_t field_at[BQ_DF_SIZE];             /* an index into the flash map, where a value starts */
    bool powered;
    gr_ns powered_ns;
    bq_volatile ram;
    uint8_t flash[BQ_DF_SIZE];
    uint64_t flash_write_count;
    unsigned passivated_reading_count; /* where the real part keeps this is not known, so it is in no flash image */
    gr_timer timers[BQ_TIMER_COUNT];
    gr_load own_load;
    gr_cell_watch power_on_watch, power_off_watch;
    gr_listener ge_listener, cell_listener;

    /* For the wear rule: writes beyond what the design life allows, since they last were within it. */
    double excess_writes;
    unsigned recent_writes;
    gr_ns recent_since_ns, last_write_ns;

    /* For the range rule: the host's bytes of values that it has written only in part. */
    uint8_t host_bytes[BQ_DF_SIZE];
    bool has_host_byte[BQ_DF_SIZE];
} bq_gauge;

static inline bq_gauge *bq_gauge_of(gr_chip *chip) { return (bq_gauge *)chip; }
static inline gr_ns bq_now_ns(const bq_gauge *gauge) { return gr_chip_now_ns(&gauge->chip); }
static inline bool bq_status(const bq_gauge *gauge, unsigned bits) { return gauge->ram.status & bits; }

static inline void bq_set_status(bq_gauge *gauge, unsigned bits, bool on) {
    gauge->ram.status = (uint16_t)(on ? gauge->ram.status | bits : gauge->ram.status & ~bits);
}

static inline unsigned bq_config(const bq_gauge *gauge, unsigned bits) {
    return gauge->ram.working[BQ_DF_OPERATION_CONFIG - BQ_DF_FIRST] & bits;
}

static inline unsigned bq_mode(const bq_gauge *gauge) { return bq_config(gauge, BQ_GMSEL); }
static inline double bq_temperature_c(const bq_gauge *gauge) {
    return (gauge->ram.readings.temperature - BQ_ZERO_C_DK) / 10;
}

static inline void bq_report(bq_gauge *gauge, unsigned rule, double value) {
    gr_chip_report(&gauge->chip, rule, GR_NO_REGISTER, gr_round_into(value, -INT32_MAX, INT32_MAX - 1));
}

static inline void bq_start_timer(bq_gauge *gauge, unsigned timer, double delay_ns) {
    gr_timer_start(&gauge->timers[timer], (gr_ns)delay_ns);
}

/* bq35100.c */
void gr_bq_restart(gr_chip *chip);
bool gr_bq_has_unsaved_work(const bq_gauge *gauge);

/* commands.c */
uint32_t gr_bq_command_value(const gr_chip *chip, const gr_register *row);

/* interface.c */
extern const gr_i2c_target gr_bq_target;

/* mac.c */
void gr_bq_mac_write(bq_gauge *gauge, uint8_t code, uint8_t byte);
void gr_bq_mac_answer(bq_gauge *gauge, uint16_t echo, const uint8_t *data, size_t count);
void gr_bq_mac_next_block(bq_gauge *gauge);
void gr_bq_finish_authentication(void *context);

/* subcommands.c */
void gr_bq_subcommand(bq_gauge *gauge, uint16_t code, bool through_mac);
bool gr_bq_is_permanent(const uint8_t *written, size_t count);

/* security.c. The first returns true if the word was a key, and so no subcommand. */
bool gr_bq_take_key(bq_gauge *gauge, uint16_t word);
void gr_bq_seal(bq_gauge *gauge);
void gr_bq_digest(const uint8_t key[BQ_AUTHEN_KEY_SIZE], uint8_t message[BQ_DIGEST_SIZE]);

/* flash.c. Get and set work on the values in force; save stages those that differ, and commit writes them. */
double gr_bq_get(const bq_gauge *gauge, unsigned address);
void gr_bq_set(bq_gauge *gauge, unsigned address, double value);
void gr_bq_set_default(bq_gauge *gauge, unsigned address);
void gr_bq_save(bq_gauge *gauge, unsigned first, unsigned end);
void gr_bq_save_value(bq_gauge *gauge, unsigned address);
void gr_bq_save_bits(bq_gauge *gauge, unsigned address, uint8_t bits);
void gr_bq_commit(bq_gauge *gauge);
void gr_bq_host_write(bq_gauge *gauge, unsigned address, const uint8_t *data, size_t count);
void gr_bq_refuse_write(bq_gauge *gauge, unsigned rule, double value);
void gr_bq_finish_write(void *context);
void gr_bq_flash_init(bq_gauge *gauge);
gr_flash gr_bq_flash_open(gr_chip *chip);
void gr_bq_flash_changed(gr_chip *chip, size_t offset, size_t count);

/* flash_ranges.c. Call it for a host's write that is accepted, before the flash changes. */
void gr_bq_check_ranges(bq_gauge *gauge, unsigned address, const uint8_t *data, size_t count);

/* front_end.c */
double gr_bq_raw_counts(const bq_gauge *gauge);
double gr_bq_pack_mv(const bq_gauge *gauge, double true_mv);
void gr_bq_measure(bq_gauge *gauge);
void gr_bq_finish_offset(void *context);

/* sampler.c. Call input_changed after any change to the cell, the options or the flash values. */
void gr_bq_sample(void *context);
void gr_bq_sample_now(bq_gauge *gauge);
void gr_bq_update_sampling(bq_gauge *gauge);
void gr_bq_input_changed(bq_gauge *gauge);
double gr_bq_published_mah(const bq_gauge *gauge);

/* gauging.c */
void gr_bq_first_sample(bq_gauge *gauge);
void gr_bq_finish_init(void *context);
void gr_bq_gauge_start(bq_gauge *gauge);
void gr_bq_gauge_stop(bq_gauge *gauge);
void gr_bq_finish_stop(void *context);
void gr_bq_signal_done(bq_gauge *gauge);
void gr_bq_finish_new_battery(void *context);
void gr_bq_lower_health(bq_gauge *gauge, double health_pct);

/* accumulator.c */
double gr_bq_stored_mah(const bq_gauge *gauge);
void gr_bq_store_mah(bq_gauge *gauge, double total_mah);

/* eos.c */
void gr_bq_eos_start(bq_gauge *gauge);
void gr_bq_eos_stop(bq_gauge *gauge);
void gr_bq_eos_load_changed(bq_gauge *gauge);
void gr_bq_eos_sample_pulse(void *context);
void gr_bq_eos_check_ocv(bq_gauge *gauge);
void gr_bq_eos_finish(bq_gauge *gauge);

/* alerts.c */
void gr_bq_check_thresholds(bq_gauge *gauge, bool at_once);
void gr_bq_update_alerts(bq_gauge *gauge);
void gr_bq_release_alert(bq_gauge *gauge);

#endif
