/* Sealed, unsealed and full access, and the authentication digest. */
#include "bq35100/gauge.h"
#include "bq35100/sha1.h"

static bool change_mode(bq_gauge *gauge, bq_security mode) {
    bq_access *security = &gauge->ram.security;
    const gr_ns since_ns = bq_now_ns(gauge) - security->changed_ns;
    if (security->has_changed && since_ns < (gr_ns)gauge->options.mode_change_time) {
        bq_report(gauge, BQ_RULE_MODE_CHANGE_TOO_SOON, 1000 * gr_ns_to_s(since_ns));
        return false;
    }
    *security = (bq_access){.mode = mode, .has_changed = true, .changed_ns = bq_now_ns(gauge)};
    return true;
}

void gr_bq_seal(bq_gauge *gauge) {
    if (gauge->ram.security.mode == BQ_SEALED || !change_mode(gauge, BQ_SEALED)) return;
    gr_bq_set(gauge, BQ_DF_WAS_SEALED, 1);
    gr_bq_save_value(gauge, BQ_DF_WAS_SEALED);
    gr_bq_commit(gauge);
}

static bool is_any_key(const bq_gauge *gauge, uint16_t word) {
    for (unsigned address = BQ_DF_UNSEAL_1; address <= BQ_DF_FULL_UNSEAL_2; address += 2) {
        if (word == gr_bq_get(gauge, address)) return true;
    }
    return false;
}

bool gr_bq_take_key(bq_gauge *gauge, uint16_t word) {
    bq_access *security = &gauge->ram.security;
    const bool sealed = security->mode == BQ_SEALED;
    const bool follows_first =
        security->has_first_key && bq_now_ns(gauge) - security->first_key_ns <= (gr_ns)gauge->options.key_time;
    security->has_first_key = false;

    if (follows_first && word == gr_bq_get(gauge, sealed ? BQ_DF_UNSEAL_2 : BQ_DF_FULL_UNSEAL_2)) {
        change_mode(gauge, sealed ? BQ_UNSEALED : BQ_FULL_ACCESS);
        return true;
    }
    if (security->mode != BQ_FULL_ACCESS && word == gr_bq_get(gauge, sealed ? BQ_DF_UNSEAL_1 : BQ_DF_FULL_UNSEAL_1)) {
        security->has_first_key = true;
        security->first_key_ns = bq_now_ns(gauge);
    }
    /* A key that happens to equal a subcommand or a flash address still acts as one. */
    const bool has_other_meaning =
        word <= BQ_SUB_ENTER_CAL || word == BQ_SUB_NEW_BATTERY || (word >= BQ_DF_FIRST && word < BQ_DF_END);
    return !has_other_meaning && is_any_key(gauge, word);
}

/* SHA1(key, SHA1(key, message)), which is not the HMAC of RFC 2104. */
void gr_bq_digest(const uint8_t key[BQ_AUTHEN_KEY_SIZE], uint8_t message[BQ_DIGEST_SIZE]) {
    uint8_t input[BQ_AUTHEN_KEY_SIZE + BQ_DIGEST_SIZE];
    for (int round = 0; round < 2; round++) {
        for (size_t i = 0; i < sizeof input; i++)
            input[i] = i < BQ_AUTHEN_KEY_SIZE ? key[i] : message[i - BQ_AUTHEN_KEY_SIZE];
        gr_sha1_short(input, sizeof input, message);
    }
}
