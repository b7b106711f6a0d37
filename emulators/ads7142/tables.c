/* Options and rules. */
#include "ads7142/monitor.h"

#define FIELD(member) GR_OPTION_FIELD(ads_options, member)

/* clang-format off */
static const gr_option options[] = {
    {FIELD(address), GR_OPTION_INTEGER, 0x18, 0x18, 0x1F, .help = "0x18 to 0x1F, as the resistors on ADDR choose."},
    {FIELD(avdd_mv), GR_OPTION_NUMBER, 3300, 1650, 3600, .live = true, .help = "The supply, which is the reference."},
    {FIELD(ain0_mv), GR_OPTION_NUMBER, 0, -300, 3900, .live = true, .help = "Voltage on AIN0, unless ain0 is wired."},
    {FIELD(ain1_mv), GR_OPTION_NUMBER, 0, -300, 3900, .live = true, .help = "Voltage on AIN1, unless ain1 is wired."},
    {FIELD(offset_error_mv), GR_OPTION_NUMBER, 0, -100, 100, .live = true,
     .help = "Offset in every conversion, until OFFSET_CAL removes it."},
    {FIELD(noise_mv), GR_OPTION_NUMBER, 0, 0, 1000, .live = true,
     .help = "Peak of seeded noise. With noise, every conversion of a sequence is an event."},
    {FIELD(start_clears_flags), GR_OPTION_FLAG, 0, 0, 1, .help = "Whether START_SEQUENCE clears the alert flags."},
    {FIELD(general_call_resets_settings), GR_OPTION_FLAG, 1, 0, 1,
     .help = "Whether the general-call reset clears the configuration as well as the results."},
};

static const gr_rule rules[] = {
    [ADS_RULE_UNKNOWN_OPCODE] = {"unknown_opcode", GR_ERROR,
        .problem = "a write began with {hex}, which is no opcode",
        "Send the opcode before the register: 0x08 to write, 0x10 to read", "datasheet, opcodes"},
    [ADS_RULE_RESERVED_REGISTER] = {"reserved_register", GR_ERROR,
        .problem = "{register} is not a register",
        "Use only the listed addresses", "datasheet, register map"},
    [ADS_RULE_WRONG_DIRECTION] = {"wrong_direction", GR_ERROR,
        .problem = "{register} is read-only, but was written",
        "Write only configuration, command and flag registers", "datasheet, register map"},
    [ADS_RULE_RESERVED_BITS] = {"reserved_bits", GR_WARNING,
        .problem = "{hex} sets bits that {register} does not have",
        "Check the field's position; the event count is in bits 7 to 4", "datasheet, register map"},
    [ADS_RULE_RESET_WITHOUT_KEY] = {"reset_without_key", GR_ERROR, .rests_on = GR_ON_HISTORY,
        .problem = "{register} was written without the key, and did nothing",
        "Write 0x0A to WKEY first", "datasheet, WKEY"},
    /* These two rest on the inputs, because one that trips the comparator ends a sequence. */
    [ADS_RULE_CHANGED_WHILE_BUSY] = {"changed_while_busy", GR_ERROR, .rests_on = GR_ON_CELL,
        .problem = "{register} was changed during a sequence, which goes on as it started",
        "Write ABORT_SEQUENCE first", "datasheet, functional modes"},
    [ADS_RULE_READ_WHILE_BUSY] = {"read_while_busy", GR_ERROR, .rests_on = GR_ON_CELL,
        .problem = "the buffer was read during a sequence, and gave zeros",
        "Wait for BUSY to fall, or write ABORT_SEQUENCE", "datasheet, data buffer"},
    [ADS_RULE_BAD_CHANNELS] = {"bad_channels", GR_ERROR, .rests_on = GR_ON_HISTORY,
        .problem = "a sequence was started on no channel, or on one that CH_INPUT_CFG does not give",
        "Enable channel 0 alone in the one-channel configurations", "datasheet, SEQUENCE_STATUS"},
    [ADS_RULE_ACCUMULATOR_OFF] = {"accumulator_off", GR_ERROR, .rests_on = GR_ON_HISTORY,
        .problem = "a high-precision sequence was started with the accumulator off",
        "Write 0x0F to ACC_EN first", "datasheet, high-precision mode"},
    [ADS_RULE_BUS_TOO_FAST] = {"bus_too_fast", GR_ERROR,
        .problem = "SCL ran at {value} Hz",
        "Use 3.4 MHz or less", "datasheet, timing requirements"},
    [ADS_RULE_EXTRA_BYTES] = {"extra_bytes", GR_ERROR,
        .problem = "a write to {register} had more than one data byte, and the rest was dropped",
        "Use opcode 0x28 to write a run of registers", "datasheet, opcodes"},
    [ADS_RULE_UNDEFINED_MODE] = {"undefined_mode", GR_ERROR,
        .problem = "{hex} in {register} is not a mode",
        "Use only the listed codes", "datasheet, register map"},
    [ADS_RULE_MISADDRESSED_RESET] = {"misaddressed_reset", GR_WARNING,
        .problem = "00 06 was sent to the chip's own address, where its effect is unknown; here it does nothing",
        "Send 0x06 to address 0, or use WKEY and DEVICE_RESET", "Linux's driver does this"},
};
/* clang-format on */

const gr_option_table gr_ads_options = {options, GR_COUNT(options)};
const gr_rule_table gr_ads_rules = {rules, GR_COUNT(rules)};
