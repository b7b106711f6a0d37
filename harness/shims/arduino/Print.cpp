#include "Print.h"

#include "uno/number_text.h"

size_t Print::write(const uint8_t *bytes, size_t count) {
    size_t written = 0;
    while (written < count && write(bytes[written])) written++;
    return written;
}

size_t Print::print(long value, int base) {
    char digits[sizeof "-2147483648"];
    return base == DEC ? print(ltoa(value, digits, DEC)) : print(static_cast<unsigned long>(value), base);
}

size_t Print::print(unsigned long value, int base) {
    if (base == 0) return write(static_cast<uint8_t>(value));
    String digits(value, static_cast<unsigned char>(base < BIN ? DEC : base));
    digits.toUpperCase();
    return print(digits);
}

/* In single precision, which is all that the AVR has, so that the last digits are the target's. */
size_t Print::print(double value, int decimals) {
    const float largest = 4294967040.0F;
    float rest = __builtin_fabsf(static_cast<float>(value));
    if (__builtin_isnan(rest)) return print("nan");
    if (rest > largest) return print(__builtin_isinf(rest) ? "inf" : "ovf");

    const uint8_t decimal_count = static_cast<uint8_t>(decimals);
    float half_step = 0.5F;
    for (unsigned i = 0; i < decimal_count; i++) half_step /= 10;
    rest += half_step;

    String text(value < 0 ? "-" : "");
    for (unsigned place = 0; place <= decimal_count; place++) {
        const uint32_t whole = static_cast<uint32_t>(rest);
        if (place == 1) text += '.';
        text += whole;
        rest = (rest - static_cast<float>(whole)) * 10;
    }
    return print(text);
}
