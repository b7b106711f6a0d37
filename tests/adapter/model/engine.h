/* The MPSSE: takes opcodes from the command FIFO, one at a time. */
#ifndef ADAPTER_MODEL_ENGINE_H
#define ADAPTER_MODEL_ENGINE_H

#include <stddef.h>

#include "model/shifter.h"
#include "sim/clock.h"

typedef void engine_step(channel *port);

typedef struct {
    gr_timer timer;
    engine_step *next;
    bool awaits_fifo;
    uint8_t awaited_pin; /* 0 unless it waits for one */
    bool awaited_high;
    uint8_t opcode, arguments[2];
    uint16_t divisor;
    bool divides_by_5, three_phase, adaptive, loopback;
    shifter_state shifter;
} engine_state;

void engine_init(channel *port);

/* A change of mode drops the opcode under way and the clock settings, but not what the FIFOs hold. */
void engine_set_mode(channel *port, unsigned mode);

void engine_notice_pins(channel *port);
void engine_notice_fifos(channel *port);

/* The rest is for opcodes that take several steps. Each ends with engine_fetch. */
void engine_fetch(channel *port);
void engine_after(channel *port, gr_ns delay_ns, engine_step *next);
void engine_await_pin(channel *port, uint8_t pin, bool high, gr_ns limit_ns, engine_step *next);
void engine_await_fifos(channel *port, engine_step *retry);
void engine_reply(channel *port, uint8_t byte);
gr_ns engine_half_periods_ns(const channel *port, uint64_t count);

#endif
