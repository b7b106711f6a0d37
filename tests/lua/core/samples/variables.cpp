// One variable of each sort that C lacks. Each scalar starts with a value of its own.
namespace bms {
struct Device {
    unsigned char address = 11;
};

struct Counter {
    int count = 2;
};

class Gauge : public Device, public Counter {
  public:
    static int instances;
    static const int limit = 5;
    short mv = 3700;
    int read(int by) {
        static int reads = 3;
        return reads += by;
    }
};

int Gauge::instances = 4;
Gauge gauge;
enum class Mode : char { idle, charging };
Mode mode = Mode::charging;
} // namespace bms

namespace {
int hidden = 6;
}

static int step(int by) {
    static int count = 40;
    return count += by;
}

int run(int by) { return bms::gauge.read(by) + step(by) + (hidden += by); }
