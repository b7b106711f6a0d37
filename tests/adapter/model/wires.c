#include "model/wires.h"

#include "model/model.h"

#define MAX_WATCHERS 4

wire_state wires = {.high = {true, true}};

static void (*watchers[MAX_WATCHERS])(wire_event event);
static size_t watcher_count;
static unsigned clock_owners;
static gr_ns stretched_since_ns = GR_NEVER, longest_stretch_ns;

void wires_watch(void (*watcher)(wire_event event)) { watchers[watcher_count++] = watcher; }

gr_ns wires_longest_stretch_ns(void) {
    const gr_ns current_ns = stretched_since_ns == GR_NEVER ? 0 : model_now_ns() - stretched_since_ns;
    return current_ns > longest_stretch_ns ? current_ns : longest_stretch_ns;
}

static wire_event move_scl(void) {
    wires.high[SCL] = !wires.high[SCL];
    if (!wires.high[SCL]) {
        clock_owners = wires.pullers[SCL];
        return SCL_FELL;
    }
    longest_stretch_ns = wires_longest_stretch_ns();
    stretched_since_ns = GR_NEVER;
    wires.rise_count++;
    return SCL_ROSE;
}

static wire_event move_sda(void) {
    wires.high[SDA] = !wires.high[SDA];
    if (!wires.high[SCL]) return SDA_MOVED;
    return wires.high[SDA] ? STOP_SEEN : START_SEEN;
}

static bool must_move(wire line) { return wires.high[line] != (wires.pullers[line] == 0); }

static void settle(void) {
    static bool settling;
    if (settling) return;
    settling = true;
    while (must_move(SCL) || must_move(SDA)) {
        const bool scl_first = must_move(SCL) && (wires.high[SCL] || !must_move(SDA));
        const wire_event event = scl_first ? move_scl() : move_sda();
        for (size_t i = 0; i < watcher_count; i++) watchers[i](event);
    }
    if (!wires.high[SCL] && !(wires.pullers[SCL] & clock_owners) && stretched_since_ns == GR_NEVER)
        stretched_since_ns = model_now_ns();
    settling = false;
}

static void note_pull(wire line, unsigned party, bool pulled) {
    wires.pullers[line] = (wires.pullers[line] & ~(1U << party)) | (unsigned)pulled << party;
}

void wires_pull(wire line, unsigned party, bool pulled) {
    note_pull(line, party, pulled);
    settle();
}

void wires_pull_both(unsigned party, bool scl_pulled, bool sda_pulled) {
    note_pull(SCL, party, scl_pulled);
    note_pull(SDA, party, sda_pulled);
    settle();
}
