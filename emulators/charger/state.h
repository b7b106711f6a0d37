/* The charger's state, and what its source files offer one another. */
#ifndef GR_CHARGER_STATE_H
#define GR_CHARGER_STATE_H

#include "charging/stage.h"

#define CH_ADDRESS 0x6A

/* Register codes, which are also where the values are kept. */
enum {
    CH_ID,
    CH_STATE,
    CH_FAULT,
    CH_CONTROL,
    CH_CAPACITY,
    CH_CHARGE_VOLTAGE,
    CH_CHARGE_CURRENT,
    CH_PRECHARGE_VOLTAGE,
    CH_PRECHARGE_CURRENT,
    CH_RECHARGE_GAP,
    CH_TIMEOUTS, /* pre-charge, CC and CV, in the order of ch_state */
    CH_CELL_VOLTAGE = CH_TIMEOUTS + 3,
    CH_OUTPUT_CURRENT,
    CH_CELL_TEMPERATURE,
    CH_REGISTER_COUNT,
};

typedef enum ch_state { CH_OFF, CH_PRECHARGE, CH_CC, CH_CV, CH_DONE, CH_PAUSED, CH_STOPPED } ch_state;

/* A time-out's code is that of its state. */
enum { CH_NO_FAULT, CH_OVER_VOLTAGE = CH_CV + 1 };
enum { CH_ENABLE = 1 << 0, CH_JEITA = 1 << 1 };
enum { CH_RULE_BAD_REGISTER = GR_STAGE_RULE_COUNT, CH_RULE_BAD_VALUE };

typedef struct ch_options {
    gr_stage_options stage;
    double enabled, jeita, capacity_mah, charge_mv, charge_ma, precharge_mv, precharge_ma;
} ch_options;

typedef struct ch_interface {
    uint8_t pointer, count;
    uint16_t word;
} ch_interface;

typedef struct ch_charger {
    gr_chip chip;
    ch_options options;
    gr_stage stage;
    uint16_t value[CH_REGISTER_COUNT];
    ch_interface interface;

    ch_state state, candidate; /* the candidate takes over if it lasts */
    gr_ns spent_ns[CH_CV + 1], since_ns;
    bool updating, update_again;
    gr_timer settle_timer, timeout_timer, forget_timer;
    gr_listener cell_listener;
} ch_charger;

static inline ch_charger *ch_charger_of(gr_chip *chip) { return (ch_charger *)chip; }

/* registers.c */
extern const gr_register_table gr_ch_registers;
extern const gr_i2c_target gr_ch_target;
uint32_t gr_ch_peek(const gr_chip *chip, const gr_register *row);

/* NULL, or the toolbox limit that these settings break. */
const char *gr_ch_conflict(const uint16_t *value);

/* phases.c */
void gr_ch_phases_start(ch_charger *charger);
void gr_ch_forget(void *context);
void gr_ch_update(gr_chip *chip);
double gr_ch_temperature_c(const ch_charger *charger);

#endif
