/*
 * The board that in-process firmware runs on. Call these from your board layer in place of the
 * MCU's peripherals, and build with `gaugerig cc`. Time passes only inside these calls.
 */
#ifndef GAUGERIG_PORT_H
#define GAUGERIG_PORT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
    GR_I2C_OK = 0,
    GR_I2C_NACK_ADDRESS = -1,
    GR_I2C_NACK_DATA = -2,
    GR_I2C_TIMEOUT = -3,   /* SCL was stretched past the time-out */
    GR_I2C_BUS_STUCK = -4, /* a line is held low; try gr_i2c_recover */
    GR_I2C_ARBITRATION_LOST = -5
};

/*
 * START, write tx, repeated START, read rx, STOP. Either part may be empty. The address has 7 bits.
 * Returns 0, or one of the negative codes above.
 */
int gr_i2c_transfer(uint8_t address, const uint8_t *tx, size_t tx_len, uint8_t *rx, size_t rx_len);

/* Until these are called, the rig's settings apply: 100 kHz and 35 ms. A time-out of 0 waits for ever. */
void gr_i2c_set_speed_hz(uint32_t speed_hz);
void gr_i2c_set_timeout_us(uint64_t timeout_us);

/* Nine clocks and a STOP, which free a target that holds SDA. Returns 0, or GR_I2C_BUS_STUCK. */
int gr_i2c_recover(void);

/* A register of a memory-mapped chip. Each access moves time on, as a poll does; any other address is a crash. */
uint16_t gr_mmio_read16(uint32_t address);
void gr_mmio_write16(uint32_t address, uint16_t value);

/* Interrupt handlers run during a delay and do not shorten it. */
void gr_delay_us(uint64_t us);

/* Time since this firmware last booted. Polling it moves time on. */
uint64_t gr_now_us(void);

/* Pins are numbered from 0 to 255; the scenario wires them. Polling a pin moves time on. */
bool gr_pin_read(unsigned pin);
void gr_pin_write(unsigned pin, bool level);

typedef enum gr_edge { GR_EDGE_FALLING = 1, GR_EDGE_RISING = 2, GR_EDGE_BOTH = 3 } gr_edge;

/* A NULL handler turns the interrupt off. Handlers do not nest, and wait for a running transfer to end. */
void gr_pin_set_interrupt(unsigned pin, gr_edge edge, void (*handler)(unsigned pin));

/* Interrupts start enabled. An edge that comes while they are off stays pending. */
void gr_interrupts_enable(bool enabled);

#define GR_FOREVER UINT64_MAX

/*
 * Sleeps until an interrupt (true) or for timeout_us (false). As with WFI, a pending interrupt
 * ends the sleep even while interrupts are off.
 */
bool gr_sleep_us(uint64_t timeout_us);

/* Reboots this firmware with fresh statics. It does not return. */
void gr_system_reset(void);

#ifdef __cplusplus
}
#endif

#endif
