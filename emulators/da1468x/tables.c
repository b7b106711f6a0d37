/* Options and rules. */
#include "da1468x/state.h"

#define FIELD(member) GR_OPTION_FIELD(da_options, member)

/* clang-format off */
static const gr_option options[] = {
    GR_STAGE_OPTION_ROWS,
    {FIELD(ntc_series_ohm), GR_OPTION_NUMBER, 4903, 100, 1e6,
     .help = "The resistor above the thermistor. With the default cell's, it allows -4.3 to 45 C."},
    {FIELD(ambient_c), GR_OPTION_NUMBER, GR_UNSET, -60, 150, .live = true,
     .help = "Temperature around the chip. By default it is the cell's."},
    {FIELD(die_k_per_w), GR_OPTION_NUMBER, 60, 0, 1000, .help = "How far the regulator's loss heats the die."},
    {FIELD(die_time_constant), GR_OPTION_DURATION, 5e9, 1e8, 3600e9, .help = "And how fast."},
    {FIELD(vfloat_trim), GR_OPTION_INTEGER, 0, -8, 7,
     .help = "The value of CHARGER_VFLOAT_ADJ at which this part's voltage is right."},
    {FIELD(adc_gain_error_pct), GR_OPTION_NUMBER, 0, -20, 20, .live = true, .help = "Error in every conversion."},
    {FIELD(adc_noise_mv), GR_OPTION_NUMBER, 0, 0, 500, .live = true,
     .help = "Peak of seeded noise in one sample. Averaging reduces it."},
    {FIELD(id_pin_mv), GR_OPTION_NUMBER, 0, 0, 3600, .live = true,
     .help = "Voltage on ADC channel 0, such as a pack's ID pin."},
    {FIELD(sense_mohm), GR_OPTION_NUMBER, 100, 1, 10000, .help = "The coulomb counter's shunt."},
    {FIELD(counter_offset_ua), GR_OPTION_NUMBER, 0, -10000, 10000, .live = true,
     .help = "Offset of the coulomb counter. SOC_ADD2CH can remove it."},
};

static const gr_rule rules[] = {
    GR_STAGE_RULE_ROWS,
    [DA_RULE_UNDEFINED_CODE] = {"undefined_code", GR_ERROR,
        .problem = "the charger was turned on with {hex} in {register}, whose voltage or current code is not defined",
        "Take the codes from the tables; those from 16 up need CHARGER_TEST = 6", "register descriptions"},
    [DA_RULE_READ_ONLY] = {"read_only", GR_ERROR,
        .problem = "{register} is read-only, but was written",
        "Write only control and mask registers", "register descriptions"},
    [DA_RULE_ADC_DISABLED] = {"adc_disabled", GR_ERROR,
        .problem = "a conversion was started in {register} without EN, and will never end",
        "Set EN, then START", "register descriptions"},
    [DA_RULE_ADC_NOT_READY] = {"adc_not_ready", GR_ERROR,
        .problem = "{register} was read during a conversion, and gave the one before",
        "Wait until START clears", "register descriptions"},
    [DA_RULE_NTC_DISABLED] = {"ntc_disabled", GR_WARNING,
        .problem = "the charger was turned on without its temperature limits",
        "Clear NTC_DISABLE and NTC_LOW_DISABLE; the SDK's setting is inverted", "charging note, section 7.3"},
    [DA_RULE_TEST_SETTING] = {"test_setting", GR_WARNING,
        .problem = "the charger was turned on with a setting in {register} that is meant for test",
        "Keep the die limit at 80 or 100 C, and CHARGER_TEST at 0 or 6", "register descriptions"},
};
/* clang-format on */

const gr_option_table gr_da_options = {options, GR_COUNT(options)};
const gr_rule_table gr_da_rules = {rules, GR_COUNT(rules)};
