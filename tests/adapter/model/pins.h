/* The adapter's pins, and how they are wired to the bus, the latches and the far side. */
#ifndef ADAPTER_MODEL_PINS_H
#define ADAPTER_MODEL_PINS_H

#include <stdbool.h>
#include <stdint.h>

typedef struct channel channel;

enum { PIN_CLOCK = 0x01, PIN_DATA_OUT = 0x02, PIN_DATA_IN = 0x04, PIN_WAIT = 0x20, PIN_RETURNED_CLOCK = 0x80 };

typedef struct {
    uint8_t value, outputs, open_drain;
    uint8_t levels;
} pin_bank;

typedef struct {
    void (*on_reset)(bool held);
    void (*on_acbus)(uint8_t levels, uint8_t changed); /* optional */
} far_side;

void pins_init(void);
void pins_attach(far_side side);

/* Sets the pins as the channel's mode leaves them. */
void pins_reset(channel *port);

/* Call after changing a bank. */
void pins_apply_adbus(channel *port);
void pins_apply_acbus(channel *port);

/* The far side holds these ADBUS pins low, and no others. */
void pins_hold_low(uint8_t mask);

#endif
