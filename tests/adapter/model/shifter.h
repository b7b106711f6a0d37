/* The engine's clocked opcodes: ADBUS0 clocks, ADBUS1 sends and ADBUS2 receives. */
#ifndef ADAPTER_MODEL_SHIFTER_H
#define ADAPTER_MODEL_SHIFTER_H

#include <stddef.h>

#include "model/pins.h"

typedef struct {
    uint8_t opcode, sending, received;
    unsigned bit_count, done_count;
    bool idles_high;
} shifter_state;

/* 1 if the opcode counts bits, 2 if it counts bytes, and 0 if it is not a clocked data opcode. */
size_t shifter_argument_count(uint8_t opcode);

/* Opcode 0 gives clocks without data. */
void shifter_start(channel *port, uint8_t opcode, unsigned bit_count);

#endif
