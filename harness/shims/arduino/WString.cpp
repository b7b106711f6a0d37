#include "WString.h"

#include "uno/internal.h"
#include "uno/number_text.h"

String::String(long value, unsigned char base) {
    char digits[33];
    concat(ltoa(value, digits, base));
}

String::String(unsigned long value, unsigned char base) {
    char digits[33];
    concat(ultoa(value, digits, base));
}

String::String(double value, unsigned char decimals) {
    char digits[64];
    if (decimals > 10) decimals = 10;
    concat(dtostrf(value, static_cast<signed char>(decimals + 2), decimals, digits));
}

String &String::operator=(String other) {
    char *const old_text = text_;
    text_ = other.text_;
    length_ = other.length_;
    other.text_ = old_text;
    return *this;
}

/* Into a new block, since the bytes may be this string's own. */
bool String::append(const char *bytes, size_t count) {
    char *const joined = static_cast<char *>(calloc(length_ + count + 1, 1));
    if (!joined) gr_uno_fail("a String has used up the host's memory");
    if (text_) memcpy(joined, text_, length_);
    if (count) memcpy(joined + length_, bytes, count);
    free(text_);
    text_ = joined;
    length_ += static_cast<unsigned>(count);
    return true;
}

bool String::startsWith(const String &part, unsigned from) const {
    return from <= length_ && strncmp(text_ + from, part.text_, part.length_) == 0;
}

char &String::operator[](unsigned index) {
    static char outside;
    outside = '\0';
    return index < length_ ? text_[index] : outside;
}

void String::toCharArray(char *buffer, unsigned size, unsigned from) const {
    if (buffer) snprintf(buffer, size, "%s", from < length_ ? text_ + from : "");
}

int String::indexOf(const String &part, unsigned from) const {
    const char *const found = from < length_ ? strstr(text_ + from, part.text_) : nullptr;
    return found ? static_cast<int>(found - text_) : -1;
}

int String::lastIndexOf(const String &part, unsigned from) const {
    if (part.length_ == 0) return -1;
    int index = static_cast<int>(from < length_ ? from : length_);
    while (index >= 0 && !startsWith(part, static_cast<unsigned>(index))) index--;
    return index;
}

String String::substring(unsigned from, unsigned to) const {
    const unsigned first = from < to ? from : to;
    const unsigned limit = from < to ? to : from;
    String part;
    if (first < length_) part.append(text_ + first, (limit < length_ ? limit : length_) - first);
    return part;
}

void String::replace(const String &part, const String &replacement) {
    if (part.length_ == 0) return;
    String result;
    const char *rest = text_;
    while (const char *const found = strstr(rest, part.text_)) {
        result.append(rest, static_cast<size_t>(found - rest));
        result.concat(replacement);
        rest = found + part.length_;
    }
    *this = result + rest;
}

void String::remove(unsigned from, unsigned count) {
    if (from < length_) *this = substring(0, from) + substring(from).substring(count);
}

void String::toLowerCase() {
    for (char &character : *this) character = static_cast<char>(tolower(static_cast<unsigned char>(character)));
}

void String::toUpperCase() {
    for (char &character : *this) character = static_cast<char>(toupper(static_cast<unsigned char>(character)));
}

void String::trim() {
    unsigned from = 0, to = length_;
    while (from < to && isspace(static_cast<unsigned char>(text_[from]))) from++;
    while (from < to && isspace(static_cast<unsigned char>(text_[to - 1]))) to--;
    *this = substring(from, to);
}
