#include "bq35100/sha1.h"

#define ROUND_COUNT 80

static uint32_t rotate(uint32_t word, unsigned bits) { return word << bits | word >> (32 - bits); }

static uint32_t mix(size_t round, uint32_t b, uint32_t c, uint32_t d) {
    if (round < 20) return ((b & c) | (~b & d)) + 0x5A827999U;
    if (round < 40) return (b ^ c ^ d) + 0x6ED9EBA1U;
    if (round < 60) return ((b & c) | (b & d) | (c & d)) + 0x8F1BBCDCU;
    return (b ^ c ^ d) + 0xCA62C1D6U;
}

void gr_sha1_short(const uint8_t *message, size_t size, uint8_t digest[20]) {
    static const uint32_t initial[5] = {0x67452301U, 0xEFCDAB89U, 0x98BADCFEU, 0x10325476U, 0xC3D2E1F0U};
    uint32_t schedule[ROUND_COUNT] = {0};
    for (size_t i = 0; i <= size; i++)
        schedule[i / 4] |= (uint32_t)(i < size ? message[i] : 0x80) << (24 - 8 * (i % 4));
    schedule[15] = (uint32_t)(8 * size);
    for (size_t i = 16; i < ROUND_COUNT; i++)
        schedule[i] = rotate(schedule[i - 3] ^ schedule[i - 8] ^ schedule[i - 14] ^ schedule[i - 16], 1);

    uint32_t state[5] = {initial[0], initial[1], initial[2], initial[3], initial[4]};
    for (size_t round = 0; round < ROUND_COUNT; round++) {
        const uint32_t next =
            rotate(state[0], 5) + mix(round, state[1], state[2], state[3]) + state[4] + schedule[round];
        state[4] = state[3];
        state[3] = state[2];
        state[2] = rotate(state[1], 30);
        state[1] = state[0];
        state[0] = next;
    }
    for (size_t i = 0; i < 20; i++) digest[i] = (uint8_t)((state[i / 4] + initial[i / 4]) >> (24 - 8 * (i % 4)));
}
