/* SCL and SDA: pulled up, with ideal edges. */
#ifndef ADAPTER_MODEL_WIRES_H
#define ADAPTER_MODEL_WIRES_H

#include "sim/clock.h"

typedef enum { SCL, SDA } wire;

/* Who pulls. The adapter's channels go by their index, before these. */
enum { PARTY_FAR = 2, PARTY_FAULT };

typedef enum { SCL_ROSE, SCL_FELL, SDA_MOVED, START_SEEN, STOP_SEEN } wire_event;

typedef struct {
    bool high[2];
    unsigned pullers[2]; /* a bit for each party */
    uint64_t rise_count;
} wire_state;

extern wire_state wires;

/* A watcher may pull a wire. It hears of the result after everyone has heard of this event. */
void wires_watch(void (*watcher)(wire_event event));

void wires_pull(wire line, unsigned party, bool pulled);

/* When both change at once, SDA moves while SCL is low. */
void wires_pull_both(unsigned party, bool scl_pulled, bool sda_pulled);

/* The longest that SCL has stayed low after whoever made it fall had let go. */
gr_ns wires_longest_stretch_ns(void);

static inline bool wires_pulled_by(wire line, unsigned party) { return wires.pullers[line] >> party & 1; }

#endif
