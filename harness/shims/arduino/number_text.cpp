#include "uno/number_text.h"

#include <stdint.h>
#include <stdio.h>

char *ultoa(unsigned long value, char *text, int base) {
    char reversed[32];
    unsigned count = 0;
    if (base >= 2 && base <= 36) {
        const uint32_t radix = static_cast<uint32_t>(base);
        for (uint32_t rest = static_cast<uint32_t>(value); rest > 0 || count == 0; rest /= radix)
            reversed[count++] = "0123456789abcdefghijklmnopqrstuvwxyz"[rest % radix];
    }
    for (unsigned i = 0; i < count; i++) text[i] = reversed[count - 1 - i];
    text[count] = '\0';
    return text;
}

char *ltoa(long value, char *text, int base) {
    const uint32_t bits = static_cast<uint32_t>(value);
    if (base != 10 || bits <= INT32_MAX) return ultoa(bits, text, base);
    text[0] = '-';
    ultoa(0U - bits, text + 1, base);
    return text;
}

char *itoa(int value, char *text, int base) { return ltoa(value, text, base); }

char *utoa(unsigned value, char *text, int base) { return ultoa(value, text, base); }

char *dtostrf(double value, signed char width, unsigned char decimals, char *text) {
    sprintf(text, "%*.*F", width, decimals, static_cast<double>(static_cast<float>(value)));
    return text;
}
