/* Tells a heap that keeps growing from one that is merely large. */
#ifndef GR_FIRMWARE_HOST_LEAK_H
#define GR_FIRMWARE_HOST_LEAK_H

#include "firmware/firmware.h"

typedef struct gr_leak_meter {
    size_t held_size, peak_size;
    size_t growth_size; /* the rises of the peak that count towards a leak */
    gr_ns instant_ns;
    size_t instant_growth_size;
} gr_leak_meter;

void gr_leak_meter_add(gr_leak_meter *meter, const gr_firmware *firmware, size_t size);

/* On the firmware's stack, when it asks for more: stops it if it leaks. */
void gr_leak_meter_judge(const gr_leak_meter *meter, gr_firmware *firmware);

#endif
