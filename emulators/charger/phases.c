/* The four phases of the charging note, with its time-outs and temperature limits. */
#include "cell/thermistor.h"
#include "charger/state.h"

#define VBUS_PRESENT_MV 4000
#define PRECHARGE_HYSTERESIS_MV 44 /* 3.05 V up, 3.006 V down: the note's Table 4 */
#define OVERCHARGE_GAP_MV 100
#define MEASURE_DELAY_NS (30 * GR_MS)
#define POLLING_INTERVAL_NS GR_S

/* A loose plug must not restart the time-outs or clear a fault. */
#define UNPLUGGED_NS (10 * GR_S)

#define COLDEST_C 0
#define COOL_C 10
#define WARM_C 45
#define JEITA_HOTTEST_C 60
#define WARM_REDUCTION_MV 100

/* In steps of 0.1 C, so that a cell exactly on a limit counts as inside it. */
double gr_ch_temperature_c(const ch_charger *charger) {
    const gr_cell_options *pack = &charger->chip.wiring.cell->options;
    const double temp_c = gr_thermistor_temp_c((gr_thermistor){pack->thermistor_r25_ohm, pack->thermistor_b_k},
                                               gr_stage_thermistor_ohm(&charger->stage));
    return gr_round_into(10 * temp_c, -3000, 10000) / 10.0;
}

static bool uses_jeita(const ch_charger *charger) { return charger->value[CH_CONTROL] & CH_JEITA; }
static bool is_charging(ch_state state) { return state >= CH_PRECHARGE && state <= CH_CV; }
static bool has_vbus(const ch_charger *charger) { return gr_stage_vbus_mv(&charger->stage) > VBUS_PRESENT_MV; }

static double regulation_mv(const ch_charger *charger) {
    return charger->value[CH_CHARGE_VOLTAGE] -
           (uses_jeita(charger) && gr_ch_temperature_c(charger) > WARM_C ? WARM_REDUCTION_MV : 0);
}

static double regulation_ma(const ch_charger *charger) {
    const double temp_c = gr_ch_temperature_c(charger);
    if (!is_charging(charger->state)) return 0;
    if (charger->state == CH_PRECHARGE) return charger->value[CH_PRECHARGE_CURRENT] / 10.0;
    return charger->value[CH_CHARGE_CURRENT] /
           (uses_jeita(charger) && (temp_c < COOL_C || temp_c > WARM_C) ? 2.0 : 1.0);
}

/* True if something overrides the phases at once; state then says what. */
static bool is_held(const ch_charger *charger, ch_state *state) {
    const double temp_c = gr_ch_temperature_c(charger);
    const bool too_hot_or_cold = temp_c < COLDEST_C || temp_c > (uses_jeita(charger) ? JEITA_HOTTEST_C : WARM_C);
    if (!has_vbus(charger) || !(charger->value[CH_CONTROL] & CH_ENABLE)) *state = CH_OFF;
    else if (charger->value[CH_FAULT]) *state = CH_STOPPED;
    else if (too_hot_or_cold && charger->state != CH_DONE) *state = CH_PAUSED;
    else return false;
    return true;
}

static bool may_resume(const ch_charger *charger) { return charger->state == CH_OFF || charger->state == CH_PAUSED; }

/* Where the measurements point. Every charge begins gently, since a pack that has cut itself off shows no voltage. */
static ch_state suggested_state(const ch_charger *charger) {
    const double vbat_mv = gr_stage_vbat_mv(&charger->stage);
    const double precharge_mv = charger->value[CH_PRECHARGE_VOLTAGE];
    if (charger->state == CH_DONE)
        return vbat_mv <= regulation_mv(charger) - charger->value[CH_RECHARGE_GAP] ? CH_OFF : CH_DONE;
    if (may_resume(charger)) return CH_PRECHARGE;
    if (charger->state == CH_PRECHARGE) return vbat_mv >= precharge_mv ? CH_CC : CH_PRECHARGE;
    if (vbat_mv < precharge_mv - PRECHARGE_HYSTERESIS_MV) return CH_PRECHARGE;
    if (charger->state == CH_CV && gr_stage_has_tapered(&charger->stage)) return CH_DONE;
    return gr_stage_is_in_cv(&charger->stage) ? CH_CV : CH_CC;
}

static void enter(ch_charger *charger, ch_state state) {
    const gr_ns now_ns = gr_chip_now_ns(&charger->chip);
    if (is_charging(charger->state)) charger->spent_ns[charger->state] += now_ns - charger->since_ns;
    for (size_t i = 0; state == CH_DONE && i < GR_COUNT(charger->spent_ns); i++) charger->spent_ns[i] = 0;
    charger->since_ns = now_ns;
    charger->state = state;
}

static void plan_timers(ch_charger *charger, ch_state candidate) {
    const ch_state state = charger->state;
    if (candidate == state) gr_timer_stop(&charger->settle_timer);
    else if (candidate != charger->candidate || !charger->settle_timer.armed)
        gr_timer_start(&charger->settle_timer,
                       state == CH_DONE || candidate == CH_DONE ? POLLING_INTERVAL_NS : MEASURE_DELAY_NS);
    charger->candidate = candidate;

    if (is_charging(state)) {
        const gr_ns allowed_ns = charger->value[CH_TIMEOUTS + state - CH_PRECHARGE] * GR_MINUTE;
        gr_timer_start(&charger->timeout_timer, allowed_ns - gr_ns_min(charger->spent_ns[state], allowed_ns));
    } else {
        gr_timer_stop(&charger->timeout_timer);
    }

    const bool remembers = charger->value[CH_FAULT] || charger->spent_ns[CH_PRECHARGE];
    if (has_vbus(charger)) gr_timer_stop(&charger->forget_timer);
    else if (remembers && !charger->forget_timer.armed) gr_timer_start(&charger->forget_timer, UNPLUGGED_NS);
}

static void check_over_voltage(ch_charger *charger) {
    const double limit_mv = charger->value[CH_CHARGE_VOLTAGE] + OVERCHARGE_GAP_MV;
    if (is_charging(charger->state) && gr_stage_vbat_mv(&charger->stage) > limit_mv)
        charger->value[CH_FAULT] = CH_OVER_VOLTAGE;
}

/* Changing the current notifies the cell's listeners, this charger among them. */
void gr_ch_update(gr_chip *chip) {
    ch_charger *charger = ch_charger_of(chip);
    charger->update_again = true;
    if (charger->updating) return;

    bool held = false;
    charger->updating = true;
    while (charger->update_again) {
        charger->update_again = false;
        ch_state state = charger->state;
        check_over_voltage(charger);
        held = is_held(charger, &state);
        enter(charger, state);
        gr_stage_regulate(&charger->stage, regulation_mv(charger), regulation_ma(charger));
    }
    charger->updating = false;
    plan_timers(charger, held ? charger->state : suggested_state(charger));
    gr_pin_sink(&chip->pins[0], is_charging(charger->state));
}

static void on_change(void *context) { gr_ch_update(context); }

static void on_settled(void *context) {
    ch_charger *charger = context;
    enter(charger, charger->candidate);
    gr_ch_update(context);
}

static void on_timeout(void *context) {
    ch_charger *charger = context;
    charger->value[CH_FAULT] = (uint16_t)charger->state;
    gr_ch_update(context);
}

void gr_ch_forget(void *context) {
    ch_charger *charger = context;
    enter(charger, CH_DONE);
    charger->state = CH_OFF;
    charger->value[CH_FAULT] = CH_NO_FAULT;
    gr_ch_update(context);
}

void gr_ch_phases_start(ch_charger *charger) {
    gr_clock *clock = charger->chip.wiring.clock;
    gr_timer_init(&charger->settle_timer, clock, on_settled, charger);
    gr_timer_init(&charger->timeout_timer, clock, on_timeout, charger);
    gr_timer_init(&charger->forget_timer, clock, gr_ch_forget, charger);
    gr_listener_add(&charger->chip.wiring.cell->on_change, &charger->cell_listener, on_change, charger);
}
