/* Firmware may close the descriptors that it opened. Closing one of the rig's seems to succeed, and does nothing. */
#ifndef GR_FIRMWARE_HOST_LIBC_CLOSES_H
#define GR_FIRMWARE_HOST_LIBC_CLOSES_H

#include <stdbool.h>

#define GR_DESCRIPTOR_COUNT 1024

typedef struct gr_descriptors {
    bool has[GR_DESCRIPTOR_COUNT];
} gr_descriptors;

/* Around each turn of the firmware. What comes to be open in between is its own, however it was opened. */
void gr_descriptors_begin_turn(const gr_descriptors *own);
void gr_descriptors_end_turn(gr_descriptors *own);

#endif
