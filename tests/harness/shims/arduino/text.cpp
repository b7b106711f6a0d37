// Prints one line for each case. It uses only what a real Uno has, so it can run on one.
#include <Arduino.h>

namespace {

class Script : public Stream {
  public:
    explicit Script(const char *text) : next_(text) { setTimeout(5); }
    int available() override { return static_cast<int>(strlen(next_)); }
    int peek() override { return *next_ ? *next_ : -1; }
    int read() override { return *next_ ? *next_++ : -1; }
    size_t write(uint8_t) override { return 0; }

  private:
    const char *next_;
};

class Point : public Printable {
    size_t printTo(Print &output) const override { return output.print("(1,2)"); }
};

void show() { Serial.println(); }

template <typename First, typename... Rest> void show(const First &first, const Rest &...rest) {
    Serial.print(first);
    Serial.print('|');
    show(rest...);
}

template <typename Value> void show_as(Value value, int format) {
    Serial.print(value, format);
    Serial.print('|');
}

const char first_name[] PROGMEM = "first";
const char *const names[] PROGMEM = {first_name};

} // namespace

extern "C" {

void print_integers() {
    show_as(78, BIN), show_as(78, OCT), show_as(78, HEX), show_as(78, 0), show_as(78, 1), show_as(-2, HEX);
    show(-78, 'N', static_cast<byte>(78), true, static_cast<unsigned long>(-1), INT32_MIN, F("flash"), Point());
}

void print_reals() {
    show_as(1.23456, 0), show_as(1.23456, 4), show_as(3.8, 8), show_as(2.5, 0);
    show(1.23456, 1.999, -0.001, 5e9, -5e9, NAN, -INFINITY);
}

void print_conversions() {
    char digits[16];
    show(String(255, HEX), String(-45), String(5, BIN), String(3.14159, 3), String(7.0, 0), String('c'),
         dtostrf(-1.26, 7, 1, digits), String("12abc").toInt(), String("1.5V").toFloat(), String("x").toInt());
}

void print_searches() {
    const String text = String("a=") + 12 + ',' + F("b=") + 1.5 + String(",a");
    show(text, text.length(), text.indexOf('='), text.indexOf("=", 2), text.indexOf('z'), text.lastIndexOf('a'),
         text.lastIndexOf("=", 5), text.substring(5), text.substring(4, 2), text.substring(99), text.startsWith("a="),
         text.endsWith(",a"), String("a").endsWith("aaa"), text == "a", text < "b", "<" + text.substring(0, 1));
}

void print_edits() {
    String text = " \tLow cell, low\r\n";
    text.trim();
    text.toLowerCase();
    text.replace("low", "lower");
    text.remove(5, 5);
    text.setCharAt(0, 'L');
    text += text.substring(0);
    char head[4];
    text.toCharArray(head, sizeof head);
    show(text, head, text.charAt(99) == 0, text.equalsIgnoreCase("LOWER, LOWERLOWER, LOWER"));
}

void print_parsed() {
    Script input("x=-12, 3.25V 1,000;key:value;rest");
    char key[] = "key:";
    const long integer = input.parseInt();
    const long refused = input.parseInt(SKIP_NONE);
    const float real = input.parseFloat();
    const long grouped = input.parseInt(SKIP_ALL, ',');
    const bool found = input.find(key);
    const String value = input.readStringUntil(';');
    const String rest = input.readString();
    show(integer, refused, real, grouped, found, value, rest, input.find(key));
}

void print_macros() {
    char name[8];
    strncpy_P(name, reinterpret_cast<const char *>(pgm_read_word(&names[0])), sizeof name); // NOLINT(*-int-to-ptr)
    unsigned long flags = B00001010;
    bitSet(flags, 0), bitClear(flags, 1), bitWrite(flags, 4, 1);
    show(name, flags, bitRead(flags, 3), highByte(0x1234), word(1, 2), constrain(flags, 2UL, 5UL), round(-2.5),
         map(512, 0, 1023, 0, 255), random(100000), isHexadecimalDigit('f'));
}

void print_burst(unsigned long speed_baud, int count, bool flushes) {
    Serial.begin(speed_baud);
    for (int i = 0; i < count; i++) Serial.write('.');
    if (flushes) Serial.flush();
}
}
