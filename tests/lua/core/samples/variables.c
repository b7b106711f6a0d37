/* One variable of each sort. Each scalar that should be listed starts with a value of its own. */
#include <stdbool.h>
#include <stdint.h>

typedef volatile uint16_t millivolts;
enum mode { IDLE, CHARGING = 7 };

struct {
    signed char tag;
    struct {
        millivolts mv;
        const int32_t ma;
    } battery;
    struct {
        float ratio;
    };
    unsigned flag : 1;
    int *pointer;
    union {
        int word;
    } either;
    double energy;
} state = {.tag = 1, .battery = {3700, -250}, .ratio = 0.5F, .energy = 2.25};

bool is_ready = true;
enum mode mode = CHARGING;
_Atomic int64_t ticks = -9;
int8_t history[20] = {10, 11, 12, 13, 14, 15, 16, 17, 18};
struct {
    uint16_t mv;
} cells[2][2] = {{{20}, {21}}, {{22}, {23}}};
static int file_static = 30;

_Thread_local int per_thread = 1;
const int read_only = 1;
long double too_wide = 1;
const struct {
    const char *name;
    int number;
} relocated = {"name", 1};

static int step(int by) {
    static int count = 40;
    return count += by;
}

int run(int by) { return step(by) + (file_static += by); }
