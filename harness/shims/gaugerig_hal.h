/* What the platform shims need beyond <gaugerig/port.h>. It is private: firmware should not include it. */
#ifndef GAUGERIG_HAL_H
#define GAUGERIG_HAL_H

#include <gaugerig/port.h>

#ifdef __cplusplus
extern "C" {
#endif

/*
 * A START or repeated START, and all its bytes. Without a STOP the bus stays taken for the next call; an error always
 * ends with one. Only the low 7 bits of the address count. Each call here returns a GR_I2C_ code.
 */
int gr_hal_i2c_write(unsigned address, const uint8_t *bytes, size_t count, bool stop);
int gr_hal_i2c_read(unsigned address, uint8_t *bytes, size_t count, bool stop);

/* Byte by byte. The address has its direction bit, and no error sends a STOP by itself. */
int gr_hal_i2c_start(uint8_t address_byte);
int gr_hal_i2c_write_byte(uint8_t byte);
int gr_hal_i2c_read_byte(uint8_t *byte);
int gr_hal_i2c_stop(void);

/* Whether a low SDA is waited for until the time-out, as a low SCL is, instead of failing at once. */
void gr_hal_i2c_wait_for_sda(bool waits);

/* False while something holds the line low. Polling moves time on. */
bool gr_hal_i2c_sda(void);
bool gr_hal_i2c_scl(void);

/* Makes a pin an input. A pull-up decides its level only if nothing is wired to it. */
void gr_hal_pin_release(unsigned pin, bool pull_up);

/* As putchar, which is slow on the unbuffered stream that firmware has. */
void gr_hal_print_byte(uint8_t byte);

#ifdef __cplusplus
}
#endif

#endif
