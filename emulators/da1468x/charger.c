/* The charger block. It regulates and protects; phases, timers and stopping are left to software. */
#include "da1468x/state.h"

#define LOW_RANGE_TEST 6
#define LOW_RANGE_DIVISOR 26.6
#define TRIM_STEP 0.00225 /* eight steps span 1.8 % */
#define DIE_HYSTERESIS_C 5

enum { CHARGE_ON = 5, NTC_DISABLE = 6, NTC_LOW_DISABLE = 7, DIE_TEMP_DISABLE = 14 };
enum {
    CC_MODE = 1 << 0,
    CV_MODE = 1 << 1,
    END_OF_CHARGE = 1 << 2,
    TOO_COLD = 1 << 3,
    TEMP_OK = 1 << 4,
    TOO_HOT = 1 << 5,
    DIE_HOT = 1 << 6
};

/* 0 is an undefined or reserved code. */
static const double levels_mv[32] = {3000, 3400, 3500, 3600, 3740, 3860, 4000, 4050, 4100, 4150,
                                     4200, 4250, 4300, 4350, 4400, 4500, 4600, 4900, 5000};
static const double currents_ma[16] = {5, 10, 30, 45, 60, 90, 120, 150, 180, 210, 270, 300, 350, 400};
static const double low_currents_ma[16] = {0, 0, 1.0, 1.5, 2.1, 3.2, 4.3, 0, 6.6, 7.8, 0, 11.3, 13.3, 15.3};
static const double die_limits_c[] = {0, 50, 80, 100};

static unsigned test_mode(const da_chip *da) { return da_field(da, DA_CHARGER_CTRL2, 13, 3); }
static unsigned current_code(const da_chip *da) { return da_field(da, DA_CHARGER_CTRL1, 8, 4); }
static unsigned die_code(const da_chip *da) { return da_field(da, DA_CHARGER_CTRL1, 12, 2); }
static double level_mv(const da_chip *da) { return levels_mv[da_field(da, DA_CHARGER_CTRL1, 0, 5)]; }

static double listed_ma(const da_chip *da) {
    return (test_mode(da) == LOW_RANGE_TEST ? low_currents_ma : currents_ma)[current_code(da)];
}

static double set_ma(const da_chip *da) {
    if (level_mv(da) == 0) return 0;
    return listed_ma(da) > 0 || test_mode(da) != LOW_RANGE_TEST ? listed_ma(da)
                                                                : currents_ma[current_code(da)] / LOW_RANGE_DIVISOR;
}

static double set_mv(const da_chip *da) {
    const int adjustment = (int)(da_field(da, DA_CHARGER_CTRL2, 4, 4) ^ 8) - 8;
    return level_mv(da) * (1 + TRIM_STEP * (adjustment - da->options.vfloat_trim));
}

void gr_da_charger_check_settings(da_chip *da) {
    const uint16_t control = da->value[DA_CHARGER_CTRL1];
    if (!da_bit(da, DA_CHARGER_CTRL1, CHARGE_ON)) return;
    if (level_mv(da) == 0 || listed_ma(da) == 0) da_report(da, DA_RULE_UNDEFINED_CODE, DA_CHARGER_CTRL1, control);
    if (da_field(da, DA_CHARGER_CTRL1, NTC_DISABLE, 2)) da_report(da, DA_RULE_NTC_DISABLED, DA_CHARGER_CTRL1, control);
    if (die_code(da) < 2 || da_bit(da, DA_CHARGER_CTRL1, DIE_TEMP_DISABLE))
        da_report(da, DA_RULE_TEST_SETTING, DA_CHARGER_CTRL1, control);
    if (test_mode(da) != 0 && test_mode(da) != LOW_RANGE_TEST) da_report(da, DA_RULE_TEST_SETTING, DA_CHARGER_CTRL2, 0);
}

/* The comparators sit at 1/2 and 7/8 of the divider's supply. */
static unsigned temperature_flag(const da_chip *da) {
    const double ratio = gr_stage_thermistor_ohm(&da->stage) / da->options.ntc_series_ohm;
    if (ratio > 7) return TOO_COLD;
    return ratio < 1 ? TOO_HOT : TEMP_OK;
}

static bool temperature_allows(const da_chip *da) {
    const unsigned flag = temperature_flag(da);
    return flag == TEMP_OK || da_bit(da, DA_CHARGER_CTRL1, NTC_DISABLE) ||
           (flag == TOO_COLD && da_bit(da, DA_CHARGER_CTRL1, NTC_LOW_DISABLE));
}

static double die_switches_at_c(const da_chip *da) {
    return die_limits_c[die_code(da)] - (da->die.too_hot ? DIE_HYSTERESIS_C : 0);
}

static void follow_die(da_chip *da) {
    da_die *die = &da->die;
    const double remaining = gr_exp(-(double)(da_now_ns(da) - die->since_ns) / da->options.die_time_constant);
    die->temp_c = die->heading_c + (die->temp_c - die->heading_c) * remaining;
    die->since_ns = da_now_ns(da);
    die->too_hot = !da_bit(da, DA_CHARGER_CTRL1, DIE_TEMP_DISABLE) && die->temp_c >= die_switches_at_c(da);
}

static void plan_die(da_chip *da) {
    da_die *die = &da->die;
    const double loss_w =
        gr_max(gr_stage_vbus_mv(&da->stage) - gr_stage_vbat_mv(&da->stage), 0) * gr_stage_current_ma(&da->stage) / 1e6;
    die->heading_c =
        gr_option_or(da->options.ambient_c, da->chip.wiring.cell->options.temp_c) + da->options.die_k_per_w * loss_w;

    const double left_c = die_switches_at_c(da) - die->heading_c;
    const double share = left_c == 0 ? 0 : (die->temp_c - die->heading_c) / left_c;
    const bool will_switch =
        share >= 1 && (left_c > 0) == die->too_hot && !da_bit(da, DA_CHARGER_CTRL1, DIE_TEMP_DISABLE);
    if (will_switch) gr_timer_start(&da->die_timer, (gr_ns)(da->options.die_time_constant * gr_log(share)) + GR_MS);
    else gr_timer_stop(&da->die_timer);
}

void gr_da_charger_update(da_chip *da) {
    follow_die(da);
    const bool on = da_bit(da, DA_CHARGER_CTRL1, CHARGE_ON) && temperature_allows(da) && !da->die.too_hot;
    gr_stage_regulate(&da->stage, set_mv(da), on ? set_ma(da) : 0);
    plan_die(da);
}

uint16_t gr_da_charger_status(const da_chip *da) {
    if (gr_stage_vbus_mv(&da->stage) == 0) return 0;
    unsigned status = temperature_flag(da) | (da->die.too_hot ? DIE_HOT : 0);
    if (gr_stage_is_on(&da->stage)) status |= gr_stage_is_in_cv(&da->stage) ? CV_MODE : CC_MODE;
    if (gr_stage_has_tapered(&da->stage) && test_mode(da) != LOW_RANGE_TEST) status |= END_OF_CHARGE;
    return (uint16_t)status;
}
