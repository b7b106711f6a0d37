#include "observers/recording/json_string.h"

#include <stdint.h>

/* 0 unless these bytes start with the shortest form of a character beyond ASCII. */
static size_t sequence_length(const unsigned char *bytes, size_t available) {
    static const uint32_t lowest[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4) return 0;
    const size_t length = bytes[0] >= 0xF0 ? 4 : bytes[0] >= 0xE0 ? 3 : 2;
    if (length > available) return 0;

    uint32_t code = bytes[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80) return 0;
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    return code < lowest[length] || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF) ? 0 : length;
}

void gr_put_json_string(FILE *file, const char *text, size_t length) {
    const unsigned char *bytes = (const unsigned char *)text;
    fputc('"', file);
    for (size_t i = 0; i < length;) {
        const size_t count = sequence_length(bytes + i, length - i);
        if (count) fwrite(bytes + i, 1, count, file);
        else if (bytes[i] >= 0x80) fputs("\\ufffd", file);
        else if (bytes[i] < ' ' || bytes[i] == 0x7F) fprintf(file, "\\u%04x", bytes[i]);
        else if (bytes[i] == '"' || bytes[i] == '\\') fprintf(file, "\\%c", bytes[i]);
        else fputc(bytes[i], file);
        i += count ? count : 1;
    }
    fputc('"', file);
}
