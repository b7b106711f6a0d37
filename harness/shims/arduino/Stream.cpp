#include "Stream.h"

#include "uno/calls.h"

int Stream::wait_for(int (Stream::*attempt)()) {
    const uint32_t start_ms = millis();
    int value = (this->*attempt)();
    while (value < 0 && millis() - start_ms < _timeout) value = (this->*attempt)();
    return value;
}

size_t Stream::read_until(int last, void *buffer, size_t size) {
    for (size_t count = 0; count < size; count++) {
        const int value = timedRead();
        if (value < 0 || value == last) return count;
        static_cast<uint8_t *>(buffer)[count] = static_cast<uint8_t>(value);
    }
    return size;
}

String Stream::readStringUntil(char last) {
    String text;
    for (char character = 0; readBytesUntil(last, &character, 1);) text += character;
    return text;
}

bool Stream::findUntil(const char *target, const char *last) {
    String seen;
    while (!seen.endsWith(target)) {
        char character = 0;
        if ((last && *last && seen.endsWith(last)) || !readBytes(&character, 1)) return false;
        seen += character;
    }
    return true;
}

bool Stream::skip_to_number(LookaheadMode mode, bool allows_point) {
    for (int next = timedPeek(); next >= 0; next = timedPeek()) {
        if (isdigit(next) || next == '-' || (allows_point && next == '.')) return true;
        const bool is_blank = isblank(next) || next == '\r' || next == '\n';
        if (mode == SKIP_NONE || (mode == SKIP_WHITESPACE && !is_blank)) break;
        read();
    }
    return false;
}

/* Returns the digits as one integer. With a scale, a point is allowed, and each digit after it shrinks the scale. */
long Stream::parse(LookaheadMode mode, char ignored, float *scale) {
    if (!skip_to_number(mode, scale != nullptr)) return 0;
    const bool is_negative = peek() == '-';
    if (is_negative) read();

    uint32_t digits = 0;
    for (bool is_fraction = false;; read()) {
        const int next = timedPeek();
        if (next >= 0 && next == ignored) continue;
        if (isdigit(next)) {
            digits = digits * 10 + static_cast<uint32_t>(next - '0');
            if (is_fraction) *scale *= 0.1F;
        } else if (scale && next == '.' && !is_fraction) {
            is_fraction = true;
        } else {
            return static_cast<int32_t>(is_negative ? 0U - digits : digits);
        }
    }
}

float Stream::parseFloat(LookaheadMode mode, char ignored) {
    float scale = 1;
    const long digits = parse(mode, ignored, &scale);
    return static_cast<float>(digits) * scale;
}
