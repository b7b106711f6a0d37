/* A made-up gauge. It samples the cell's voltage, and pulls ALERT low while that is under a threshold. */
#include "cell/cell.h"
#include "sim/chip.h"
#include "sim/maths.h"
#include "sim/plain_framing.h"

enum { ID, VOLTAGE, THRESHOLD, REGISTER_COUNT };
enum { PIN_ALERT };
enum { RULE_NOT_READY };

typedef struct {
    double sample_period;
} demo_options;

typedef struct {
    gr_chip chip; /* first, so that a gr_chip pointer is a pointer to this */
    demo_options options;
    gr_timer sample_timer;
    bool has_sample;
    uint16_t value[REGISTER_COUNT];
    uint8_t pointer;     /* the selected register */
    uint16_t word;       /* on its way in or out */
    unsigned byte_count; /* written since the START */
} demo_gauge;

/* clang-format off */
static const gr_register registers[] = {
    {ID,        "id",        GR_READ,       GR_IDENTITY, .reset = 0xDE30},
    {VOLTAGE,   "voltage",   GR_READ,       GR_MEASURES(GR_CELL_VOLTAGE_MV, 1), .unit = "mV", .flags = GR_COMPUTED},
    {THRESHOLD, "threshold", GR_READ_WRITE, GR_SETTING, .unit = "mV", .reset = 3000},
};

static const gr_option options[] = {
    {GR_OPTION_FIELD(demo_options, sample_period), GR_OPTION_DURATION, 5 * GR_S, 100 * GR_MS, 10 * GR_S,
        .help = "The time between samples, and before the first."},
};

static const gr_rule rules[] = {
    [RULE_NOT_READY] = {"not_ready", GR_ERROR, .rests_on = GR_ON_HISTORY | GR_ON_TIMES,
        .problem = "{register} was read before the first sample",
        "Wait one sample period after power-on", "docs/internals/adding-a-chip.md"},
};
/* clang-format on */

static void update_alert(demo_gauge *gauge) {
    gr_pin_sink(&gauge->chip.pins[PIN_ALERT], gauge->has_sample && gauge->value[VOLTAGE] < gauge->value[THRESHOLD]);
}

static void sample(void *context) {
    demo_gauge *gauge = context;
    gauge->value[VOLTAGE] = (uint16_t)gr_round_into(gr_cell_voltage_mv(gauge->chip.wiring.cell), 0, UINT16_MAX);
    gauge->has_sample = true;
    update_alert(gauge);
    gr_timer_start(&gauge->sample_timer, (gr_ns)gauge->options.sample_period);
}

static void reset(gr_chip *chip) {
    demo_gauge *gauge = (demo_gauge *)chip;
    for (size_t i = 0; i < REGISTER_COUNT; i++) gauge->value[i] = (uint16_t)registers[i].reset;
    gauge->pointer = ID;
    gauge->has_sample = false;
    update_alert(gauge);
    gr_timer_start(&gauge->sample_timer, (gr_ns)gauge->options.sample_period);
}

static void start(gr_chip *chip) {
    gr_timer_init(&((demo_gauge *)chip)->sample_timer, chip->wiring.clock, sample, chip);
    reset(chip);
}

static gr_i2c_answer on_start(gr_chip *chip, uint8_t address_byte, uint32_t speed_hz) {
    demo_gauge *gauge = (demo_gauge *)chip;
    (void)speed_hz;
    gauge->byte_count = 0;
    if (!(address_byte & 1)) return (gr_i2c_answer){.ack = true};

    if (gauge->pointer == VOLTAGE && !gauge->has_sample) gr_chip_report(chip, RULE_NOT_READY, VOLTAGE, 0);
    gauge->word = (uint16_t)gr_chip_reply(chip, &registers[gauge->pointer], gauge->value[gauge->pointer]);
    return (gr_i2c_answer){.ack = true};
}

static gr_i2c_answer on_write(gr_chip *chip, uint8_t byte) {
    demo_gauge *gauge = (demo_gauge *)chip;
    const unsigned position = gauge->byte_count;
    const bool fits = position == 0 ? byte < REGISTER_COUNT : position <= 2 && gauge->pointer == THRESHOLD;
    if (!fits) return (gr_i2c_answer){.ack = false};

    gauge->byte_count++;
    if (position == 0) gauge->pointer = byte;
    if (position == 1) gauge->word = byte;
    if (position == 2) gauge->value[THRESHOLD] = (uint16_t)(gauge->word | byte << 8);
    update_alert(gauge);
    return (gr_i2c_answer){.ack = true};
}

static gr_i2c_answer on_read(gr_chip *chip) {
    demo_gauge *gauge = (demo_gauge *)chip;
    const uint8_t byte = (uint8_t)gauge->word;
    gauge->word >>= 8;
    return (gr_i2c_answer){.byte = byte};
}

static void on_stop(gr_chip *chip) { (void)chip; }

static uint8_t address(const gr_chip *chip) {
    (void)chip;
    return 0x36;
}

static uint32_t peek(const gr_chip *chip, const gr_register *row) {
    return ((const demo_gauge *)chip)->value[row->code];
}

const gr_chip_type gr_demo_gauge = {
    .name = "demo_gauge",
    .variant = 1,
    .state_size = sizeof(demo_gauge),
    .options_offset = offsetof(demo_gauge, options),
    .needs_cell = true,
    .options = &(const gr_option_table){options, GR_COUNT(options)},
    .registers = &(const gr_register_table){registers, GR_COUNT(registers), .size_bytes = 2},
    .rules = &(const gr_rule_table){rules, GR_COUNT(rules)},
    .pins = {[PIN_ALERT] = {"ALERT", .idle_level = true}},
    .target = &(const gr_i2c_target){.start = on_start, .write = on_write, .read = on_read, .stop = on_stop},
    .framing = &gr_plain_framing,
    .address = address,
    .start = start,
    .reset = reset,
    .peek = peek,
};
