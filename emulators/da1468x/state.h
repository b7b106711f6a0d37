/* The chip's state, and what its source files offer one another. */
#ifndef GR_DA1468X_STATE_H
#define GR_DA1468X_STATE_H

#include "charging/stage.h"
#include "da1468x/registers.h"

enum { DA_PIN_VBUS_IRQ, DA_PIN_USB_IRQ, DA_PIN_ADC_IRQ };

enum {
    DA_RULE_UNDEFINED_CODE = GR_STAGE_RULE_COUNT,
    DA_RULE_READ_ONLY,
    DA_RULE_ADC_DISABLED,
    DA_RULE_ADC_NOT_READY,
    DA_RULE_NTC_DISABLED,
    DA_RULE_TEST_SETTING,
};

typedef struct da_options {
    gr_stage_options stage;
    double ntc_series_ohm, ambient_c, die_k_per_w, die_time_constant, vfloat_trim;
    double adc_gain_error_pct, adc_noise_mv, id_pin_mv, sense_mohm, counter_offset_ua;
} da_options;

typedef struct da_die {
    double temp_c, heading_c; /* as of since_ns */
    gr_ns since_ns;
    bool too_hot;
} da_die;

typedef struct da_counter {
    double counts, counts_per_s; /* as of since_ns */
    gr_ns since_ns;
} da_counter;

typedef struct da_chip {
    gr_chip chip;
    da_options options;
    gr_stage stage;
    uint16_t value[DA_REGISTER_COUNT];
    da_die die;
    da_counter counter;
    bool had_vbus, had_battery, saw_new_battery, vbus_interrupt;
    gr_timer die_timer, adc_timer;
    gr_listener cell_listener;
} da_chip;

static inline da_chip *da_chip_of(gr_chip *chip) { return (da_chip *)chip; }
static inline gr_ns da_now_ns(const da_chip *da) { return gr_chip_now_ns(&da->chip); }

static inline unsigned da_field(const da_chip *da, unsigned index, unsigned lowest_bit, unsigned width) {
    return (unsigned)da->value[index] >> lowest_bit & ((1U << width) - 1);
}

static inline bool da_bit(const da_chip *da, unsigned index, unsigned bit) { return da_field(da, index, bit, 1); }

static inline void da_report(da_chip *da, unsigned rule, unsigned index, int64_t value) {
    gr_chip_report(&da->chip, rule, gr_da_registers.rows[index].code, value);
}

/* An interrupt line is high while it is asserted. */
static inline void da_interrupt(da_chip *da, unsigned pin, bool asserted) {
    gr_pin_sink(&da->chip.pins[pin], !asserted);
}

/* tables.c */
extern const gr_option_table gr_da_options;
extern const gr_rule_table gr_da_rules;

/* charger.c */
void gr_da_charger_update(da_chip *da);
void gr_da_charger_check_settings(da_chip *da);
uint16_t gr_da_charger_status(const da_chip *da);

/* usb.c */
void gr_da_usb_update(da_chip *da);
uint16_t gr_da_analogue_status(const da_chip *da);

/* adc.c */
void gr_da_adc_control_written(da_chip *da, uint16_t previous);
void gr_da_adc_clear_interrupt(da_chip *da);
void gr_da_adc_before_read(da_chip *da);
void gr_da_adc_finish(void *context);

/* counter.c */
void gr_da_counter_update(da_chip *da);
uint16_t gr_da_counter_value(const da_chip *da, unsigned index);

#endif
