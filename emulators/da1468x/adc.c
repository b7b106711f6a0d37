/* The general-purpose ADC: the battery channel, and one pin. */
#include "da1468x/state.h"

#define BATTERY_CHANNEL 9
#define BATTERY_FULL_SCALE_MV 5000
#define PIN_FULL_SCALE_MV 1200
#define SAMPLE_NS (3 * GR_US)
#define SAMPLE_TIME_STEP_NS (2 * GR_US) /* 32 clocks of 16 MHz */

enum {
    EN = 1 << 0,
    START = 1 << 1,
    CONT = 1 << 2,
    INT = 1 << 4,
    MINT = 1 << 5,
    SE = 1 << 6,
    MUTE = 1 << 7,
    SIGN = 1 << 13
};

static bool has(const da_chip *da, unsigned bits) { return (da->value[DA_GP_ADC_CTRL] & bits) == bits; }
static unsigned averaging(const da_chip *da) { return da_field(da, DA_GP_ADC_CTRL2, 5, 3); }

static double input_share(da_chip *da) {
    const unsigned channel = da_field(da, DA_GP_ADC_CTRL, 8, 5);
    if (has(da, MUTE) || !has(da, SE)) return 0.5;

    double input_mv = 0;
    const unsigned sample_count = da->options.adc_noise_mv > 0 ? 1U << averaging(da) : 0;
    for (unsigned i = 0; i < sample_count; i++)
        input_mv += gr_random_noise(&da->chip.wiring.random, da->options.adc_noise_mv) / sample_count;
    const double gain = 1 + da->options.adc_gain_error_pct / 100;
    if (channel == BATTERY_CHANNEL) return gain * (input_mv + gr_stage_vbat_mv(&da->stage)) / BATTERY_FULL_SCALE_MV;
    if (channel != 0) return 0;
    return gain * (input_mv + da->options.id_pin_mv) / (PIN_FULL_SCALE_MV * (da_bit(da, DA_GP_ADC_CTRL2, 0) ? 3 : 1));
}

static void convert(da_chip *da) {
    const unsigned bits = averaging(da) < 6 ? 10 + averaging(da) : 16;
    const int32_t top = (1 << bits) - 1;
    const int32_t code = gr_round_into(input_share(da) * top, 0, top);
    da->value[DA_GP_ADC_RESULT] = (uint16_t)((has(da, SIGN) ? top - code : code) << (16 - bits));
}

static void start_conversion(da_chip *da) {
    gr_timer_start(&da->adc_timer, (SAMPLE_NS + SAMPLE_TIME_STEP_NS * da_field(da, DA_GP_ADC_CTRL2, 8, 4))
                                       << averaging(da));
}

static void set_flag(da_chip *da, unsigned bit, bool on) {
    da->value[DA_GP_ADC_CTRL] = (uint16_t)((da->value[DA_GP_ADC_CTRL] & ~bit) | (on ? bit : 0));
    da_interrupt(da, DA_PIN_ADC_IRQ, has(da, INT | MINT));
}

void gr_da_adc_finish(void *context) {
    da_chip *da = context;
    convert(da);
    set_flag(da, START, has(da, CONT));
    set_flag(da, INT, true);
}

void gr_da_adc_control_written(da_chip *da, uint16_t previous) {
    set_flag(da, INT, previous & INT);
    if (!has(da, EN)) gr_timer_stop(&da->adc_timer);
    if (has(da, START) && !has(da, EN) && !(previous & START)) da_report(da, DA_RULE_ADC_DISABLED, DA_GP_ADC_CTRL, 0);
    if (has(da, START | EN) && !da->adc_timer.armed) start_conversion(da);
    if (da->adc_timer.armed) set_flag(da, START, true);
}

/* Continuous conversions are worked out only when someone looks: at a read, or after the flag is cleared. */
void gr_da_adc_clear_interrupt(da_chip *da) {
    set_flag(da, INT, false);
    if (has(da, EN | START | CONT) && !da->adc_timer.armed) start_conversion(da);
}

void gr_da_adc_before_read(da_chip *da) {
    if (da->adc_timer.armed && !has(da, CONT)) da_report(da, DA_RULE_ADC_NOT_READY, DA_GP_ADC_RESULT, 0);
    if (!da->adc_timer.armed && has(da, EN | START | CONT)) convert(da);
}
