/* Puts CLOCK_BOOTTIME on the model's time. */
#ifndef ADAPTER_PRELOAD_HOST_CLOCK_H
#define ADAPTER_PRELOAD_HOST_CLOCK_H

/* Call once the model has started. The clock goes on from its real reading. */
void host_clock_take_over(void);

#endif
