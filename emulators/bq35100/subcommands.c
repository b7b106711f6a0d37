/* Control subcommands. Either Control or the MAC register takes them, and answers appear in MACData. */
#include "bq35100/gauge.h"

#define DEVICE_TYPE 0x0100
#define HARDWARE_VERSION 0x00A8

static void answer_word(bq_gauge *gauge, uint16_t code, unsigned word) {
    gr_bq_mac_answer(gauge, code, (const uint8_t[]){(uint8_t)word, (uint8_t)(word >> 8)}, 2);
}

/* TI's algorithm is not public. This one at least changes when the table does. */
static unsigned chemistry_checksum(const bq_gauge *gauge) {
    unsigned sum = 0;
    for (size_t i = 0; i < 2 * BQ_RA_COUNT; i++) sum += gauge->flash[BQ_DF_RA - BQ_DF_FIRST + i];
    return sum;
}

static bool answer(bq_gauge *gauge, uint16_t code) {
    static const uint8_t firmware_version[] = {DEVICE_TYPE >> 8, DEVICE_TYPE & 0xFF, 0x01, 0x02};
    switch (code) {
    case BQ_SUB_DEVICE_TYPE: answer_word(gauge, code, DEVICE_TYPE); break;
    case BQ_SUB_FW_VERSION: gr_bq_mac_answer(gauge, code, firmware_version, sizeof firmware_version); break;
    case BQ_SUB_HW_VERSION: answer_word(gauge, code, HARDWARE_VERSION); break;
    case BQ_SUB_STATIC_CHEM_CHKSUM: answer_word(gauge, code, chemistry_checksum(gauge)); break;
    case BQ_SUB_CHEM_ID: answer_word(gauge, code, (unsigned)gauge->options.chem_id); break;
    case BQ_SUB_PREV_MACWRITE: answer_word(gauge, code, gauge->ram.mac.previous_subcommand); break;
    case BQ_SUB_DF_VERSION: answer_word(gauge, code, (unsigned)gr_bq_get(gauge, BQ_DF_VERSION)); break;
    default: return false;
    }
    return true;
}

static void start_offset(bq_gauge *gauge, unsigned flag) {
    bq_set_status(gauge, flag, true);
    bq_start_timer(gauge, BQ_OFFSET_TIMER, gauge->options.offset_time);
}

static void save_now(bq_gauge *gauge, unsigned address) {
    gr_bq_save_value(gauge, address);
    gr_bq_commit(gauge);
}

static bool act_in_any_mode(bq_gauge *gauge, uint16_t code) {
    switch (code) {
    case BQ_SUB_CONTROL_STATUS: break;
    case BQ_SUB_BOARD_OFFSET: start_offset(gauge, BQ_BCA); break;
    case BQ_SUB_CC_OFFSET: start_offset(gauge, BQ_CCA); break;
    case BQ_SUB_CC_OFFSET_SAVE: save_now(gauge, BQ_DF_CC_OFFSET); break;
    case BQ_SUB_GAUGE_START: gr_bq_gauge_start(gauge); break;
    case BQ_SUB_GAUGE_STOP: gr_bq_gauge_stop(gauge); break;
    case BQ_SUB_NEW_BATTERY: bq_start_timer(gauge, BQ_NEW_BATTERY_TIMER, gauge->options.new_battery_time); break;
    case BQ_SUB_SEALED: gr_bq_seal(gauge); break;
    default: return false;
    }
    return true;
}

static bool needs_unsealing(uint16_t code) {
    return code == BQ_SUB_CAL_ENABLE || code == BQ_SUB_LT_ENABLE || code == BQ_SUB_RESET || code == BQ_SUB_EXIT_CAL ||
           code == BQ_SUB_ENTER_CAL || code == BQ_SUB_BOOT_ROM;
}

static void act_unsealed(bq_gauge *gauge, uint16_t code) {
    switch (code) {
    case BQ_SUB_LT_ENABLE: gr_bq_save_bits(gauge, BQ_DF_OPERATION_CONFIG, BQ_LF_EN); break;
    case BQ_SUB_ENTER_CAL:
    case BQ_SUB_EXIT_CAL:
        gr_bq_input_changed(gauge);
        bq_set_status(gauge, BQ_CAL_MODE, code == BQ_SUB_ENTER_CAL);
        gr_bq_update_sampling(gauge);
        break;
    case BQ_SUB_RESET:
        if (gr_bq_has_unsaved_work(gauge)) bq_report(gauge, BQ_RULE_INTERRUPTED, code);
        gr_bq_restart(&gauge->chip);
        break;
    case BQ_SUB_BOOT_ROM: bq_report(gauge, BQ_RULE_BOOT_ROM, code); break;
    default: break; /* Drivers calibrate with and without CAL_ENABLE, so it is only accepted. */
    }
}

void gr_bq_subcommand(bq_gauge *gauge, uint16_t code, bool through_mac) {
    const bool answered = answer(gauge, code);
    gauge->ram.mac.previous_subcommand = code;
    if (answered) return;

    /* A status poll through Control leaves a block alone. Users see a wrong echo straight after NEW_BATTERY. */
    if (code == BQ_SUB_NEW_BATTERY) gr_bq_mac_answer(gauge, 0, NULL, 0);
    else if (code != BQ_SUB_CONTROL_STATUS || through_mac) gr_bq_mac_answer(gauge, code, NULL, 0);

    if (act_in_any_mode(gauge, code)) return;
    if (!needs_unsealing(code)) bq_report(gauge, BQ_RULE_UNKNOWN_SUBCOMMAND, code);
    else if (gauge->ram.security.mode == BQ_SEALED) bq_report(gauge, BQ_RULE_COMMAND_WHILE_SEALED, code);
    else act_unsealed(gauge, code);
}

/* Anything that is not known to be harmless counts, since a real part has more subcommands, and any word may be a key.
 */
bool gr_bq_is_permanent(const uint8_t *written, size_t count) {
    static const uint16_t harmless[] = {
        BQ_SUB_CONTROL_STATUS, BQ_SUB_DEVICE_TYPE,   BQ_SUB_FW_VERSION, BQ_SUB_HW_VERSION,  BQ_SUB_STATIC_CHEM_CHKSUM,
        BQ_SUB_CHEM_ID,        BQ_SUB_PREV_MACWRITE, BQ_SUB_DF_VERSION, BQ_SUB_GAUGE_START, BQ_SUB_RESET};
    if (count < 2) return false;
    const size_t code = written[0] + count - 2;
    if (code != BQ_CONTROL + 1 && code != BQ_MAC + 1) return code >= BQ_MAC_SUM;
    if (count < 3) return true;

    const unsigned word = written[count - 2] | (unsigned)written[count - 1] << 8;
    for (size_t i = 0; i < GR_COUNT(harmless); i++) {
        if (word == harmless[i]) return false;
    }
    return code != BQ_MAC + 1 || word < BQ_DF_FIRST || word >= BQ_DF_FIRST + BQ_DF_SIZE;
}
