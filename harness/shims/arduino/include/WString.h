/* String and F(). */
#ifndef GAUGERIG_ARDUINO_WSTRING_H
#define GAUGERIG_ARDUINO_WSTRING_H

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "avr/pgmspace.h"

class __FlashStringHelper;
#define F(text) (reinterpret_cast<const __FlashStringHelper *>(text))

class String {
  public:
    String(const char *text = "") { append(text, text ? strlen(text) : 0); }
    String(const __FlashStringHelper *text) : String(reinterpret_cast<const char *>(text)) {}
    String(const String &other) { concat(other); }
    explicit String(char character) { append(&character, character ? 1 : 0); }
    explicit String(int value, unsigned char base = 10) : String(static_cast<long>(value), base) {}
    explicit String(unsigned value, unsigned char base = 10) : String(static_cast<unsigned long>(value), base) {}
    explicit String(long value, unsigned char base = 10);
    explicit String(unsigned long value, unsigned char base = 10);
    explicit String(double value, unsigned char decimals = 2);
    ~String() { free(text_); }
    String &operator=(String other);

    /* True even when empty: on the target, false means that memory ran out. */
    explicit operator bool() const { return true; }
    bool reserve(unsigned) { return true; }
    unsigned length() const { return length_; }
    const char *c_str() const { return text_; }
    char *begin() { return text_; }
    char *end() { return text_ + length_; }
    const char *begin() const { return text_; }
    const char *end() const { return text_ + length_; }

    bool concat(const String &tail) { return append(tail.text_, tail.length_); }
    template <typename Value> bool concat(Value tail) { return concat(String(tail)); }
    template <typename Value> String &operator+=(Value tail) {
        concat(tail);
        return *this;
    }

    int compareTo(const String &other) const { return strcmp(text_, other.text_); }
    bool equals(const String &other) const { return compareTo(other) == 0; }
    bool equalsIgnoreCase(const String &other) const { return strcasecmp(text_, other.text_) == 0; }
    bool operator==(const String &other) const { return equals(other); }
    bool operator!=(const String &other) const { return !equals(other); }
    bool operator==(const char *other) const { return equals(other); }
    bool operator!=(const char *other) const { return !equals(other); }
    bool operator<(const String &other) const { return compareTo(other) < 0; }
    bool operator>(const String &other) const { return compareTo(other) > 0; }
    bool operator<=(const String &other) const { return compareTo(other) <= 0; }
    bool operator>=(const String &other) const { return compareTo(other) >= 0; }
    bool startsWith(const String &part, unsigned from = 0) const;
    bool endsWith(const String &part) const { return startsWith(part, length_ - part.length_); }

    char charAt(unsigned index) const { return index < length_ ? text_[index] : '\0'; }
    void setCharAt(unsigned index, char character) { (*this)[index] = character; }
    char operator[](unsigned index) const { return charAt(index); }
    char &operator[](unsigned index);
    void toCharArray(char *buffer, unsigned size, unsigned from = 0) const;
    void getBytes(unsigned char *buffer, unsigned size, unsigned from = 0) const {
        toCharArray(reinterpret_cast<char *>(buffer), size, from);
    }

    int indexOf(const String &part, unsigned from = 0) const;
    int indexOf(char character, unsigned from = 0) const { return indexOf(String(character), from); }
    int lastIndexOf(const String &part, unsigned from = ~0U) const;
    int lastIndexOf(char character) const { return lastIndexOf(String(character)); }
    int lastIndexOf(char character, unsigned from) const {
        return from < length_ ? lastIndexOf(String(character), from) : -1;
    }
    String substring(unsigned from, unsigned to = ~0U) const;

    void replace(const String &part, const String &replacement);
    void replace(char character, char replacement) { replace(String(character), String(replacement)); }
    void remove(unsigned from, unsigned count = ~0U);
    void toLowerCase();
    void toUpperCase();
    void trim();

    long toInt() const { return strtol(text_, nullptr, 10); }
    float toFloat() const { return strtof(text_, nullptr); }
    double toDouble() const { return static_cast<double>(toFloat()); }

  private:
    bool append(const char *bytes, size_t count);

    char *text_ = nullptr;
    unsigned length_ = 0;
};

template <typename Value> String operator+(String head, Value tail) { return head += tail; }
inline String operator+(char head, const String &tail) { return String(head) + tail; }
template <typename Number, typename = decltype(Number() * 2)> String operator+(Number head, const String &tail) {
    return String(head) + tail;
}

#endif
