/* One port of the chip: its USB endpoints, FIFOs, engine and pins. */
#ifndef ADAPTER_MODEL_CHANNEL_H
#define ADAPTER_MODEL_CHANNEL_H

#include "model/bulk.h"
#include "model/engine.h"
#include "model/fifo.h"
#include "model/pins.h"

#define MAX_CHANNELS 2

enum { MODE_UART = 0, MODE_MPSSE = 2 };

struct channel {
    unsigned index, mode;
    bulk_state bulk;
    engine_state engine;
    pin_bank adbus, acbus;
    fifo commands, replies;
};

extern channel channels[MAX_CHANNELS];

static inline unsigned channel_count(void) { return settings.far == FAR_LOOP ? 2 : 1; }

#endif
