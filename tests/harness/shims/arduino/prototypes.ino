// Each function is used above its definition, among things that look like code: void decoy() {
#define OPEN_BRACE {
const char *const decoys[] = {"void decoy() { \" }", R"x(" { )x", "// {"};
void (*const first_step)() = greet;

struct Reading {
    int value_mv;
    int twice() const;
};

int Reading::twice() const { return value_mv * variant(); }

void setup() {
    first_step();
    Serial.println(describe({1'900}));
    Serial.println(larger(twice('{'), 2));
    Serial.println(variant());
    Serial.println(from_second_tab());
    Serial.println(with_c_linkage());
}

void loop() {}

static void greet() { Serial.println(decoys[1]); }

String describe(const Reading &reading /* = { */
) {
    return String(reading.twice());
}

template <typename Value> Value larger(Value left, Value right) { return left > right ? left : right; }

int twice(char value) { return value * 2; }

int with_default(int value = 1) { return value; }

extern "C" int with_c_linkage() { return with_default(); }

#if defined(ESP32)
esp_err_t variant() { return 1; }
#elif ARDUINO >= 100
int variant() { return 2; }
#else
Missing variant() { return 3; }
#endif
