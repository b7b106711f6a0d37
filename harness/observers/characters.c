#include "observers/characters.h"

gr_character gr_first_character(const char *text, size_t length) {
    static const uint32_t lowest[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    const gr_character one_byte = {bytes[0], 1, bytes[0] >= 0x80};
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4) return one_byte;
    const size_t size_bytes = bytes[0] >= 0xF0 ? 4 : bytes[0] >= 0xE0 ? 3 : 2;
    if (size_bytes > length) return one_byte;

    uint32_t code = bytes[0] & (0x7FU >> size_bytes);
    for (size_t i = 1; i < size_bytes; i++) {
        if ((bytes[i] & 0xC0) != 0x80) return one_byte;
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    const bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
    if (code < lowest[size_bytes] || code > 0x10FFFF || is_surrogate) return one_byte;
    return (gr_character){code, size_bytes, false};
}
