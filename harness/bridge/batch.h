/* MPSSE commands that go to the adapter in one write. */
#ifndef GR_BRIDGE_BATCH_H
#define GR_BRIDGE_BATCH_H

#include "bridge/ftdi.h"

/* The FT232H's FIFO. A longer batch could block the host behind a waiting engine. */
#define GR_BATCH_SIZE 1024

typedef struct gr_batch {
    gr_ftdi *ftdi;
    size_t length, sample_count;
    gr_ns elapsed_ns; /* since the last mark or wait, by the measured time of an opcode */
    uint8_t bytes[GR_BATCH_SIZE];
} gr_batch;

/* It starts by setting ACBUS. */
void gr_batch_begin(gr_batch *batch, gr_ftdi *ftdi);

/* Pulls these ADBUS pins low, and lets go of the others. */
void gr_batch_pull(gr_batch *batch, unsigned pins);
void gr_batch_sample(gr_batch *batch);
void gr_batch_await_scl(gr_batch *batch, bool level);

/* Lets the next opcode end about this long after the mark. */
void gr_batch_delay_until(gr_batch *batch, gr_ns time_ns);
static inline void gr_batch_mark(gr_batch *batch) { batch->elapsed_ns = 0; }

/* The samples come back as soon as the last command has run. */
void gr_batch_send(gr_batch *batch);

/* For an engine that is not waiting. */
void gr_ftdi_set_acbus(gr_ftdi *ftdi, uint8_t low_pins);

#endif
