/*
 * A rig for unit tests in C, with no Lua. While a rig is open the test is its firmware: call your driver, and its calls
 * to <gaugerig/port.h> reach the rig's chips. docs/reference/c-api.md is the manual.
 *
 * Settings are a printf format that gives name=value words, such as "capacity_mah=1000 soc_pct=%d", or NULL for none.
 * One rig is open at a time, on one thread.
 */
#ifndef GAUGERIG_TEST_H
#define GAUGERIG_TEST_H

#include <gaugerig/port.h>

#ifdef __cplusplus
extern "C" {
#endif

#define GR_TEST_SETTINGS(position) __attribute__((format(printf, position, (position) + 1)))

typedef struct gr_test_rig gr_test_rig;
typedef struct gr_test_cell gr_test_cell;
typedef struct gr_test_chip gr_test_chip;
typedef struct gr_test_fault gr_test_fault;

/*
 * Fails the test: it gets each bad argument, and the verdict of gr_test_end. It may leave by longjmp or end the
 * process. If it returns, the call that failed does nothing and returns NULL or 0.
 */
typedef void (*gr_test_on_failure)(const char *message);

/* Settings: seed, time_limit. With no on_failure, a failure is printed and the process exits with 1. */
GR_TEST_SETTINGS(2) gr_test_rig *gr_test_begin(gr_test_on_failure on_failure, const char *settings, ...);

/* Frees the rig and its parts. The test fails if the driver broke a rule, or if a fault never fired. */
void gr_test_end(gr_test_rig *rig);

/* Lets a time such as "10s" pass, as gr_delay_us does. */
void gr_test_run(gr_test_rig *rig, const char *duration);

/* Settings: chemistry, and the cell's options. */
GR_TEST_SETTINGS(2) gr_test_cell *gr_test_add_cell(gr_test_rig *rig, const char *settings, ...);
GR_TEST_SETTINGS(2) void gr_test_set_cell(gr_test_cell *cell, const char *settings, ...);

/* "voltage_mv=3200" pins the terminal voltage, and NULL releases it. */
GR_TEST_SETTINGS(2) void gr_test_force_cell(gr_test_cell *cell, const char *settings, ...);

/* The truth about a quantity such as "voltage_mv", "current_ma", "soc_pct" or "temp_c". */
double gr_test_cell_state(const gr_test_cell *cell, const char *quantity);

/* The cell is NULL for a chip that needs none. Settings: the chip's options. */
GR_TEST_SETTINGS(4)
gr_test_chip *gr_test_add_chip(gr_test_rig *rig, const char *type, gr_test_cell *cell, const char *settings, ...);
GR_TEST_SETTINGS(2) void gr_test_set_chip(gr_test_chip *chip, const char *settings, ...);

/* A power-on reset, now. */
void gr_test_reset_chip(gr_test_chip *chip);

/* Reads a register without the bus: no time passes and nothing changes. */
int64_t gr_test_peek(const gr_test_chip *chip, const char *register_name);

/* Connects a pin of the chip, by its datasheet name, to a pin of <gaugerig/port.h> that is not in use yet. */
void gr_test_wire(gr_test_chip *chip, const char *pin_name, unsigned pin);

/* Arms a fault. Settings: kind, register, direction, nth, times, rate, byte, bit, duration. */
GR_TEST_SETTINGS(2) gr_test_fault *gr_test_inject(gr_test_chip *chip, const char *settings, ...);

/* Disarms the fault, and lets go of a line that it holds. */
void gr_test_clear_fault(gr_test_fault *fault);
uint64_t gr_test_fired_count(const gr_test_fault *fault);

/* How often a rule, named as "CHIP.RULE", has been broken. NULL counts every rule. Warnings count too. */
uint64_t gr_test_violation_count(const gr_test_rig *rig, const char *rule);

/* A violation's rule, time, cause and cure, from index 0; NULL past the last. The text lasts until the next call. */
const char *gr_test_violation(const gr_test_rig *rig, size_t index);

/* Breaking this rule no longer fails the test. */
void gr_test_allow_violation(gr_test_rig *rig, const char *rule);

#undef GR_TEST_SETTINGS

#ifdef __cplusplus
}
#endif

#endif
