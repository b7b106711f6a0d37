/* ManufacturerAccessControl: 0x3E to 0x61, the window onto subcommand answers, data flash and authentication. */
#include "bq35100/gauge.h"

enum { DATA = BQ_MAC_DATA - BQ_MAC, SUM = BQ_MAC_SUM - BQ_MAC, LENGTH = BQ_MAC_LENGTH - BQ_MAC };

/* The length counts the two address bytes, the checksum and itself. */
#define OVERHEAD 4

static uint16_t selected(const bq_mac *mac) { return (uint16_t)(mac->bytes[0] | mac->bytes[1] << 8); }

static bool is_flash(unsigned address) { return address >= BQ_DF_FIRST && address < BQ_DF_END; }

static uint8_t checksum(const bq_mac *mac, size_t data_count) {
    unsigned sum = 0;
    for (size_t i = 0; i < DATA + data_count; i++) sum += mac->bytes[i];
    return (uint8_t)~sum;
}

void gr_bq_mac_answer(bq_gauge *gauge, uint16_t echo, const uint8_t *data, size_t count) {
    bq_mac *mac = &gauge->ram.mac;
    gr_timer_stop(&gauge->timers[BQ_AUTH_TIMER]);
    mac->bytes[0] = (uint8_t)echo;
    mac->bytes[1] = (uint8_t)(echo >> 8);
    for (size_t i = 0; i < BQ_BLOCK_SIZE; i++) mac->bytes[DATA + i] = i < count ? data[i] : 0;
    mac->bytes[SUM] = checksum(mac, count);
    mac->bytes[LENGTH] = (uint8_t)(count + OVERHEAD);
    mac->sum_written = false;
}

static void load_block(bq_gauge *gauge, unsigned address) {
    uint8_t data[BQ_BLOCK_SIZE];
    size_t count = 0;
    for (unsigned at = address; count < BQ_BLOCK_SIZE && at < BQ_DF_END; at++) {
        const bool hidden = gauge->ram.security.mode == BQ_SEALED && at >= BQ_DF_AUTHEN_KEY && at < BQ_DF_KEYS_END;
        data[count++] = hidden ? 0 : gauge->flash[at - BQ_DF_FIRST];
    }
    gr_bq_mac_answer(gauge, (uint16_t)address, data, count);
}

void gr_bq_mac_next_block(bq_gauge *gauge) {
    const unsigned address = selected(&gauge->ram.mac);
    if (is_flash(address) && is_flash(address + BQ_BLOCK_SIZE)) load_block(gauge, address + BQ_BLOCK_SIZE);
}

static void reverse_if_asked(const bq_gauge *gauge, const uint8_t *from, uint8_t *to) {
    const bool reversed = gauge->options.auth_byte_order == BQ_AUTH_REVERSED;
    for (size_t i = 0; i < BQ_DIGEST_SIZE; i++) to[i] = from[reversed ? BQ_DIGEST_SIZE - 1 - i : i];
}

void gr_bq_finish_authentication(void *context) {
    bq_gauge *gauge = context;
    uint8_t message[BQ_DIGEST_SIZE];
    uint8_t answer[BQ_DIGEST_SIZE];
    reverse_if_asked(gauge, &gauge->ram.mac.bytes[DATA], message);
    gr_bq_digest(&gauge->ram.working[BQ_DF_AUTHEN_KEY - BQ_DF_FIRST], message);
    reverse_if_asked(gauge, message, answer);
    gr_bq_mac_answer(gauge, 0, answer, sizeof answer);
}

static bool is_valid_length(unsigned address, unsigned length) {
    if (!is_flash(address)) return address == 0 && length == BQ_DIGEST_SIZE + OVERHEAD;
    return length > OVERHEAD && length <= BQ_BLOCK_SIZE + OVERHEAD && address + length - OVERHEAD <= BQ_DF_END;
}

static void finish_block(bq_gauge *gauge, uint8_t length) {
    bq_mac *mac = &gauge->ram.mac;
    const unsigned address = selected(mac);
    const bool sum_written = mac->sum_written;
    mac->sum_written = false;
    /* Some drivers write a zero here before each access, or close a plain subcommand with its sum and length. */
    if (length == 0 || (length == OVERHEAD && !is_flash(address))) return;

    const size_t count = (size_t)length - OVERHEAD;
    if (!is_valid_length(address, length)) gr_bq_refuse_write(gauge, BQ_RULE_BAD_LENGTH, length);
    else if (!sum_written || mac->bytes[SUM] != checksum(mac, count))
        gr_bq_refuse_write(gauge, BQ_RULE_BAD_CHECKSUM, checksum(mac, count));
    else if (is_flash(address)) gr_bq_host_write(gauge, address, &mac->bytes[DATA], count);
    else bq_start_timer(gauge, BQ_AUTH_TIMER, gauge->options.auth_time);
}

void gr_bq_mac_write(bq_gauge *gauge, uint8_t code, uint8_t byte) {
    bq_mac *mac = &gauge->ram.mac;
    mac->bytes[code - BQ_MAC] = byte;
    if (code == BQ_MAC_SUM) mac->sum_written = true;
    if (code == BQ_MAC_LENGTH) finish_block(gauge, byte);
    if (code != BQ_MAC + 1 || gr_bq_take_key(gauge, selected(mac))) return;

    if (is_flash(selected(mac))) load_block(gauge, selected(mac));
    else gr_bq_subcommand(gauge, selected(mac), true);
}
