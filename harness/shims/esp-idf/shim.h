/* What the files of the ESP-IDF shim share. */
#ifndef GAUGERIG_ESP_IDF_SHIM_H
#define GAUGERIG_ESP_IDF_SHIM_H

#include <freertos/task.h>
#include <gaugerig_hal.h>

/* When a wait that starts now ends. That is at a tick, so it may be nearly one tick short. */
uint64_t gr_esp_deadline_us(TickType_t ticks);

/* Call before the task blocks. It aborts where the target would, and names a task that is kept from starting. */
void gr_esp_before_blocking(void);

/* Brackets an interrupt handler. Entering fails in a critical section or another handler. */
bool gr_esp_enter_isr(void);
void gr_esp_leave_isr(void);
bool gr_esp_interrupts_are_off(void);

/* The port has only edges. This raises the level interrupts whose level is there already. */
void gr_esp_raise_levels(void);

#endif
