/* What the files of the Zephyr shim share. */
#ifndef GAUGERIG_ZEPHYR_SHIM_H
#define GAUGERIG_ZEPHYR_SHIM_H

#include <gaugerig_hal.h>
#include <zephyr/kernel.h>

/* When a time-out that starts now ends: 0 for K_NO_WAIT, and GR_FOREVER for K_FOREVER. */
uint64_t gr_zephyr_deadline_us(k_timeout_t timeout);

/* Runs work and interrupts until *count is not 0 (true) or the deadline comes (false). */
bool gr_zephyr_wait(const unsigned *count, uint64_t deadline_us);

/* Work cannot block, so it is held back while any mutex is locked. */
bool gr_zephyr_any_mutex_locked(void);

/* Brackets an interrupt handler. Entering fails while interrupts are locked or another handler runs. */
bool gr_zephyr_enter_isr(void);
void gr_zephyr_leave_isr(void);

/* The port has only edges. This raises the level interrupts whose level is there already. */
void gr_zephyr_raise_levels(void);

#endif
