/* The board's pins and their interrupts. */
#ifndef ADAPTER_FAR_GPIO_H
#define ADAPTER_FAR_GPIO_H

#include "gaugerig/port.h"

void gpio_init(void (*on_pending)(void));
void gpio_reset(void);
void gpio_notice_acbus(uint8_t levels, uint8_t changed);

bool gpio_read(unsigned pin);
void gpio_write(unsigned pin, bool level);
void gpio_set_interrupt(unsigned pin, gr_edge edge, void (*handler)(unsigned pin));
void gpio_enable_interrupts(bool enabled);

/* False inside a handler, which nothing can interrupt. */
bool gpio_has_pending(void);

/* Runs the handlers that are due and allowed. True if there were any. */
bool gpio_serve(void);

#endif
