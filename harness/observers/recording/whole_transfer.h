/* A transfer put together from its entries, with every byte and the time of each. */
#ifndef GR_OBSERVERS_RECORDING_WHOLE_TRANSFER_H
#define GR_OBSERVERS_RECORDING_WHOLE_TRANSFER_H

#include "observers/recording/cursor.h"

typedef struct gr_timed_step {
    gr_ns end_ns;
    gr_step step;
} gr_timed_step;

/* Enough of a chip to decode its registers. It points into itself, so it cannot be copied. */
typedef struct gr_stand_in {
    gr_chip chip;
    gr_device device;
} gr_stand_in;

typedef struct gr_whole_transfer {
    gr_ns start_ns, end_ns;
    gr_transfer summary;
    gr_stand_in stand_in;
    gr_timed_step *steps; /* reused by the next read; the caller frees it */
    size_t step_count, capacity;
} gr_whole_transfer;

/* NULL if the label names no chip. */
const gr_device *gr_stand_in_for(gr_stand_in *stand_in, const gr_chip_label *label);

/* begin is the cursor's last entry. A transfer that the spool does not finish is in progress. */
void gr_whole_transfer_read(gr_whole_transfer *whole, gr_cursor *cursor, const gr_entry *begin);

#endif
