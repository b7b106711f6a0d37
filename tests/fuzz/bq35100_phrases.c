#include "chip_bench.h"

enum { CONTROL = 0x00, MAC = 0x3E, MAC_SUM = 0x60, BLOCK_BYTES = 32, CHALLENGE_BYTES = 20 };
enum { GAUGE_START = 0x11, GAUGE_STOP = 0x12, EOS_MODE = 0x02 };
enum { OPERATION_CONFIG_A = 0x41B1, UNSEAL_KEYS = 0x41CC, FULL_ACCESS_KEYS = 0x41D0 };

static void send_word(fuzz_bench *bench, uint8_t command, unsigned word) {
    fuzz_send(bench, (const uint8_t[]){command, (uint8_t)word, (uint8_t)(word >> 8)}, 3);
}

static void send_subcommand(fuzz_bench *bench) {
    static const uint16_t codes[] = {0x00, 0x01, 0x02, 0x03, 0x05, 0x06, 0x07, 0x09, 0x0A, 0x0B, 0x0C,   0x11,  0x11,
                                     0x11, 0x12, 0x12, 0x12, 0x20, 0x2D, 0x2E, 0x41, 0x80, 0x81, 0x0F00, 0xA613};
    const uint8_t command = fuzz_take(bench, 2) ? CONTROL : MAC;
    send_word(bench, command, codes[fuzz_take(bench, GR_COUNT(codes))]);
}

/* From the flash itself, since an earlier phrase may have changed them. */
static void send_keys(fuzz_bench *bench, unsigned address) {
    const gr_flash_type *flash = bench->chip->type->flash;
    const uint8_t *keys = flash->open(bench->chip).bytes + (address - flash->first_address);
    for (int i = 0; i < 4; i += 2) send_word(bench, CONTROL, (unsigned)keys[i] << 8 | keys[i + 1]);
}

static void send_block(fuzz_bench *bench, unsigned address, size_t count) {
    uint8_t bytes[3 + BLOCK_BYTES] = {MAC, (uint8_t)address, (uint8_t)(address >> 8)};
    unsigned sum = 0;
    for (size_t i = 0; i < count; i++) bytes[3 + i] = (uint8_t)fuzz_take(bench, 256);
    for (size_t i = 1; i < 3 + count; i++) sum += bytes[i];
    const unsigned length = fuzz_take(bench, 8) ? (unsigned)count + 4 : fuzz_take(bench, 256);
    fuzz_send(bench, bytes, 3 + count);
    send_word(bench, MAC_SUM, (~sum & 0xFF) | length << 8);
}

static void draw(fuzz_bench *bench, double load_ma, gr_ns length_ns) {
    gr_rig_set_cell(bench->cell, (const gr_setting[2]){{"load_ma", load_ma}}, &(gr_text){0});
    fuzz_wait(bench, length_ns);
}

/* End-of-service mode takes a reading only from a whole session with a pulse in it, and drops the first few. */
static void gauge_pulses(fuzz_bench *bench) {
    const gr_flash_type *flash = bench->chip->type->flash;
    const size_t offset = OPERATION_CONFIG_A - flash->first_address;
    flash->open(bench->chip).bytes[offset] = EOS_MODE;
    flash->changed(bench->chip, offset, 1);
    for (unsigned count = fuzz_take(bench, 5); count > 0; count--) {
        draw(bench, 0, GR_S);
        send_word(bench, CONTROL, GAUGE_START);
        draw(bench, 0, GR_S);
        draw(bench, fuzz_take(bench, 256), GR_S / 4);
        draw(bench, 0, GR_MS);
        send_word(bench, CONTROL, GAUGE_STOP);
        draw(bench, 0, 20 * GR_S);
    }
}

void fuzz_say_bq35100_phrase(fuzz_bench *bench) {
    const gr_flash_type *flash = bench->chip->type->flash;
    const gr_flash_field *field = &flash->fields[fuzz_take(bench, (unsigned)flash->field_count)];
    const unsigned near_end = flash->first_address + (unsigned)flash->size_bytes - fuzz_take(bench, 2 * BLOCK_BYTES);
    switch (fuzz_take(bench, 16)) {
    case 0: send_keys(bench, UNSEAL_KEYS); break;
    case 1: send_keys(bench, FULL_ACCESS_KEYS); break;
    case 2: send_block(bench, 0, CHALLENGE_BYTES); break;
    case 3: send_block(bench, near_end, fuzz_take(bench, BLOCK_BYTES + 1)); break;
    case 4: send_block(bench, OPERATION_CONFIG_A, 1); break;
    case 5: send_word(bench, MAC, fuzz_take(bench, 2) ? field->address : near_end); break;
    case 6: gauge_pulses(bench); break;
    case 7:
    case 8: send_block(bench, field->address, field->size_bytes % BLOCK_BYTES); break;
    default: send_subcommand(bench);
    }
}
