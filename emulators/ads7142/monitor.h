/* The chip's state, and what its source files offer one another. */
#ifndef GR_ADS7142_MONITOR_H
#define GR_ADS7142_MONITOR_H

#include "ads7142/converter.h"
#include "sim/chip.h"
#include "sim/maths.h"

enum { ADS_PIN_ALERT, ADS_PIN_BUSY };

enum {
    ADS_RULE_UNKNOWN_OPCODE,
    ADS_RULE_RESERVED_REGISTER,
    ADS_RULE_WRONG_DIRECTION,
    ADS_RULE_RESERVED_BITS,
    ADS_RULE_RESET_WITHOUT_KEY,
    ADS_RULE_CHANGED_WHILE_BUSY,
    ADS_RULE_READ_WHILE_BUSY,
    ADS_RULE_BAD_CHANNELS,
    ADS_RULE_ACCUMULATOR_OFF,
    ADS_RULE_BUS_TOO_FAST,
    ADS_RULE_EXTRA_BYTES,
    ADS_RULE_UNDEFINED_MODE,
    ADS_RULE_MISADDRESSED_RESET,
};

typedef struct ads_options {
    double address, avdd_mv, ain0_mv, ain1_mv, offset_error_mv, noise_mv;
    double start_clears_flags, general_call_resets_settings;
} ads_options;

typedef struct ads_interface {
    bool general_call, high_speed, reading;
    unsigned written_count;
    uint8_t opcode, pointer;
    uint8_t pending_read; /* the opcode that asked for it; 0 when a read gives conversion data */
    bool second_byte;
    uint8_t low_byte;
} ads_interface;

typedef struct ads_monitor {
    gr_chip chip;
    ads_options options;
    ads_converter converter;
    ads_interface interface;
    double calibration_mv;
    gr_ns period_ns, last_conversion_ns;
    gr_timer pin_timer;
    gr_listener input_listeners[ADS_CHANNEL_COUNT];
} ads_monitor;

static inline ads_monitor *ads_monitor_of(gr_chip *chip) { return (ads_monitor *)chip; }

/* tables.c */
extern const gr_option_table gr_ads_options;
extern const gr_rule_table gr_ads_rules;

/* interface.c */
extern const gr_i2c_target gr_ads_target;
extern const gr_i2c_framing gr_ads_framing;

/* ads7142.c. Any change to the converter goes between a catch-up and a settle. */
void gr_ads_catch_up(ads_monitor *monitor);
void gr_ads_settle(ads_monitor *monitor);
void gr_ads_reset(ads_monitor *monitor, bool settings_too);
uint8_t gr_ads_register_value(const ads_monitor *monitor, const ads_converter *converter, uint8_t code);
void gr_ads_write_register(ads_monitor *monitor, const gr_register *row, uint8_t value);

#endif
