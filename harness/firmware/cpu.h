/* How firmware spends time: delays, polls and sleeps, and the interrupts and calls that run within them. */
#ifndef GR_FIRMWARE_CPU_H
#define GR_FIRMWARE_CPU_H

#include "firmware/firmware.h"

/* On the firmware's stack. */
void gr_cpu_delay(gr_firmware *firmware, gr_ns duration_ns);
void gr_cpu_poll(gr_firmware *firmware);
bool gr_cpu_sleep(gr_firmware *firmware, gr_ns timeout_ns);

/* For firmware in an empty loop: waits until a handler or a call has run, either of which may end the loop. */
void gr_cpu_idle_in_loop(gr_firmware *firmware);
bool gr_cpu_can_be_interrupted(const gr_firmware *firmware);

/* Runs what is pending. True if an interrupt handler ran. */
bool gr_cpu_service(gr_firmware *firmware);

/* From anywhere: has an idle firmware look at its pins and calls. */
void gr_cpu_nudge(gr_firmware *firmware);

#endif
