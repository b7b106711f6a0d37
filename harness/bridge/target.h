/*
 * The MPSSE as an I2C target. A "cell" of commands lets one clock pulse through and grabs SCL at its fall, so whenever
 * the commands run out the bus is merely stretched. The cells of a whole byte go in one write.
 */
#ifndef GR_BRIDGE_TARGET_H
#define GR_BRIDGE_TARGET_H

#include "bridge/ftdi.h"

#define GR_TARGET_MOST_CELLS 10
#define GR_TARGET_MOST_SAMPLES 8

typedef enum gr_wire_news {
    GR_WIRE_NOTHING,
    GR_WIRE_ADDRESS,    /* answer with gr_target_answer, or for a read that is ACKed with gr_target_send */
    GR_WIRE_WRITTEN,    /* answer with gr_target_answer */
    GR_WIRE_WANTS_BYTE, /* answer with gr_target_send */
    GR_WIRE_STOP,
    GR_WIRE_ABANDONED, /* the controller left in mid-byte; the target has let go and listens again */
    GR_WIRE_WRONG_SPEED,
} gr_wire_news;

typedef enum gr_target_phase { GR_TARGET_ADDRESS, GR_TARGET_WRITE, GR_TARGET_READ, GR_TARGET_IGNORE } gr_target_phase;

typedef struct gr_target {
    gr_ftdi *ftdi;
    gr_target_phase phase;
    bool in_transfer;
    uint8_t byte, pins; /* the latter as last sampled */
    unsigned bit_count, frame_bit_count, odd_cell_count, broken_frame_count;

    /* The batch under way. Its first cells may drive SDA; the rest listen. */
    size_t samples_per_cell, cell_count, own_cell_count, next_cell, received_count;
    uint8_t samples[GR_TARGET_MOST_CELLS * GR_TARGET_MOST_SAMPLES];

    gr_ns sent_ns;     /* on the wall clock, as is the next */
    gr_ns not_held_ns; /* the last moment at which SCL cannot yet have been held for the host */
    gr_ns held_ns;     /* at most how long it was held for the last answer */
} gr_target;

/* Four opcodes must fit in the low time of SCL. */
uint32_t gr_target_highest_speed_hz(const gr_ftdi *ftdi);

/* The engine must not be waiting, and the bus should be idle. */
void gr_target_listen(gr_target *target, gr_ftdi *ftdi);

gr_wire_news gr_target_poll(gr_target *target, gr_ns patience_ns);
void gr_target_answer(gr_target *target, bool ack);
void gr_target_send(gr_target *target, uint8_t byte);

#endif
