/* Inputs, timing and commands. Conversions are worked out when something looks or changes, not as they happen. */
#include "ads7142/ads7142.h"

#include "ads7142/monitor.h"

#define FULL_SCALE_CODES 4096
#define FAST_CLOCK_NS 50
#define FAST_FEWEST_CLOCKS 21
#define SLOW_CLOCK_NS 95200
#define SLOW_FEWEST_CLOCKS 18

static double input_mv(const ads_monitor *monitor, size_t channel) {
    const gr_signal *wire = monitor->chip.wiring.inputs[channel];
    if (wire) return wire->mv;
    return channel ? monitor->options.ain1_mv : monitor->options.ain0_mv;
}

static uint16_t code_of(ads_monitor *monitor, double voltage_mv, bool is_signed) {
    voltage_mv += monitor->options.offset_error_mv - monitor->calibration_mv +
                  gr_random_noise(&monitor->chip.wiring.random, monitor->options.noise_mv);
    const int32_t lowest = is_signed ? -FULL_SCALE_CODES / 2 : 0;
    return (uint16_t)(gr_round_into(voltage_mv * FULL_SCALE_CODES / monitor->options.avdd_mv, lowest,
                                    lowest + FULL_SCALE_CODES - 1) &
                      0xFFF);
}

static void sample_inputs(ads_monitor *monitor) {
    ads_converter *converter = &monitor->converter;
    const uint8_t config = converter->value[ADS_INPUT_CONFIG];
    const double reference_mv =
        config == ADS_GROUND_SENSE || config == ADS_PSEUDO_DIFFERENTIAL ? input_mv(monitor, 1) : 0;
    converter->input_code[0] = code_of(monitor, input_mv(monitor, 0) - reference_mv, config == ADS_PSEUDO_DIFFERENTIAL);
    converter->input_code[1] = code_of(monitor, input_mv(monitor, 1), false);
}

static uint64_t conversions_due(const ads_monitor *monitor) {
    if (!ads_is_self_timed(&monitor->converter)) return 0;
    return (gr_chip_now_ns(&monitor->chip) - monitor->last_conversion_ns) / monitor->period_ns;
}

void gr_ads_catch_up(ads_monitor *monitor) {
    const uint64_t count = conversions_due(monitor);
    if (count == 0) return;
    gr_ads_converter_advance(&monitor->converter, count);
    monitor->last_conversion_ns += count * monitor->period_ns;
}

void gr_ads_settle(ads_monitor *monitor) {
    const ads_converter *converter = &monitor->converter;
    sample_inputs(monitor);

    unsigned count = 0;
    if (ads_is_self_timed(converter))
        count = monitor->options.noise_mv > 0 ? 1 : gr_ads_converter_until_pins_change(converter);
    if (count == 0) gr_timer_stop(&monitor->pin_timer);
    else
        gr_timer_start(&monitor->pin_timer,
                       monitor->last_conversion_ns + count * monitor->period_ns - gr_chip_now_ns(&monitor->chip));

    gr_pin_sink(&monitor->chip.pins[ADS_PIN_BUSY], !converter->running);
    gr_pin_sink(&monitor->chip.pins[ADS_PIN_ALERT], ads_alerts(converter));
}

static void refresh(gr_chip *chip) {
    gr_ads_catch_up(ads_monitor_of(chip));
    gr_ads_settle(ads_monitor_of(chip));
}

static void on_event(void *context) { refresh(context); }

void gr_ads_reset(ads_monitor *monitor, bool settings_too) {
    ads_converter fresh = {0};
    for (const gr_register *row = gr_ads_registers.rows; row < gr_ads_registers.rows + gr_ads_registers.count; row++) {
        const bool kept = row->code == ADS_WKEY || (!settings_too && row->code > ADS_WKEY);
        fresh.value[row->code] = kept ? monitor->converter.value[row->code] : (uint8_t)row->reset;
    }
    monitor->converter = fresh;
    monitor->calibration_mv = 0;
}

static void start_sequence(ads_monitor *monitor) {
    ads_converter *converter = &monitor->converter;
    uint8_t *value = converter->value;
    if (value[ADS_OPMODE_SEL] < ADS_MODE_SEQUENCED) return;
    if (monitor->options.start_clears_flags != 0) value[ADS_LOW_FLAGS] = value[ADS_HIGH_FLAGS] = 0;

    const gr_ns fewest_clocks = value[ADS_OSC_SEL] ? SLOW_FEWEST_CLOCKS : FAST_FEWEST_CLOCKS;
    monitor->period_ns = (value[ADS_NCLK_SEL] > fewest_clocks ? value[ADS_NCLK_SEL] : fewest_clocks) *
                         (value[ADS_OSC_SEL] ? SLOW_CLOCK_NS : FAST_CLOCK_NS);
    monitor->last_conversion_ns = gr_chip_now_ns(&monitor->chip);
    gr_ads_converter_start(converter);
    if (converter->failed) gr_chip_report(&monitor->chip, ADS_RULE_BAD_CHANNELS, GR_NO_REGISTER, 0);
    if (converter->mode == ADS_MODE_HIGH_PRECISION && value[ADS_ACC_EN] != ADS_ACCUMULATOR_ON)
        gr_chip_report(&monitor->chip, ADS_RULE_ACCUMULATOR_OFF, GR_NO_REGISTER, 0);
}

static void run_command(ads_monitor *monitor, int32_t code) {
    ads_converter *converter = &monitor->converter;
    if (code == ADS_START_SEQUENCE) start_sequence(monitor);
    else if (code == ADS_ABORT_SEQUENCE) converter->running = converter->failed = false;
    else if (code == ADS_OFFSET_CAL) monitor->calibration_mv = monitor->options.offset_error_mv;
    else if (converter->value[ADS_WKEY] == ADS_RESET_KEY) gr_ads_reset(monitor, true);
    else gr_chip_report(&monitor->chip, ADS_RULE_RESET_WITHOUT_KEY, code, 0);
}

static bool is_undefined_mode(int32_t code, uint8_t value) {
    return (code == ADS_OPMODE_SEL || code == ADS_BUFFER_MODE) &&
           (value == 2 || value == 3 || (code == ADS_BUFFER_MODE && (value == 5 || value == 7)));
}

void gr_ads_write_register(ads_monitor *monitor, const gr_register *row, uint8_t value) {
    uint8_t *stored = &monitor->converter.value[row->code];
    const bool is_flags = row->code == ADS_LOW_FLAGS || row->code == ADS_HIGH_FLAGS;
    if ((value & ~row->max) && !is_flags) gr_chip_report(&monitor->chip, ADS_RULE_RESERVED_BITS, row->code, value);
    value &= (uint8_t)row->max;
    if (is_undefined_mode(row->code, value)) gr_chip_report(&monitor->chip, ADS_RULE_UNDEFINED_MODE, row->code, value);
    if ((row->flags & ADS_SHAPES_SEQUENCE) && monitor->converter.running && value != *stored)
        gr_chip_report(&monitor->chip, ADS_RULE_CHANGED_WHILE_BUSY, row->code, value);

    if (is_flags) *stored &= (uint8_t)~value;
    else if (row->access == GR_READ_WRITE) *stored = value;
    else if (value) run_command(monitor, row->code);
}

uint8_t gr_ads_register_value(const ads_monitor *monitor, const ads_converter *converter, uint8_t code) {
    const uint8_t mode = converter->value[ADS_OPMODE_SEL];
    switch (code) {
    case ADS_OPMODE_STATUS:
        return (uint8_t)(monitor->interface.high_speed << 2 | (mode >= ADS_MODE_AUTONOMOUS ? mode & 3 : 0));
    case ADS_BUFFER_STATUS: return converter->stored_count;
    case ADS_SEQUENCE_STATUS: return (uint8_t)(converter->failed ? 0x06 : converter->running << 1);
    default: return code < ADS_CODE_COUNT ? converter->value[code] : 0;
    }
}

static uint32_t peek(const gr_chip *chip, const gr_register *row) {
    const ads_monitor *monitor = (const ads_monitor *)chip;
    ads_converter now = monitor->converter;
    gr_ads_converter_advance(&now, conversions_due(monitor));
    return gr_ads_register_value(monitor, &now, (uint8_t)row->code);
}

static void power_on_reset(gr_chip *chip) {
    ads_monitor *monitor = ads_monitor_of(chip);
    monitor->converter.value[ADS_WKEY] = 0;
    monitor->interface = (ads_interface){0};
    gr_ads_reset(monitor, true);
    gr_ads_settle(monitor);
}

static void start(gr_chip *chip) {
    ads_monitor *monitor = ads_monitor_of(chip);
    gr_timer_init(&monitor->pin_timer, chip->wiring.clock, on_event, chip);
    for (size_t channel = 0; channel < ADS_CHANNEL_COUNT; channel++) {
        gr_signal *wire = chip->wiring.inputs[channel];
        if (wire) gr_listener_add(&wire->on_change, &monitor->input_listeners[channel], on_event, chip);
    }
    power_on_reset(chip);
}

static uint8_t address(const gr_chip *chip) { return (uint8_t)((const ads_monitor *)chip)->options.address; }

const gr_chip_type gr_ads7142 = {
    .name = "ads7142",
    .variant = 1,
    .state_size = sizeof(ads_monitor),
    .options_offset = offsetof(ads_monitor, options),
    .options = &gr_ads_options,
    .registers = &gr_ads_registers,
    .rules = &gr_ads_rules,
    .pins = {[ADS_PIN_ALERT] = {"ALERT", true}, [ADS_PIN_BUSY] = {"BUSY", true}},
    .inputs = {"ain0", "ain1"},
    .target = &gr_ads_target,
    .framing = &gr_ads_framing,
    .address = address,
    .start = start,
    .reset = power_on_reset,
    .options_changed = refresh,
    .peek = peek,
};
