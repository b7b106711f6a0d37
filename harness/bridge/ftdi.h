/* One MPSSE channel of an FT232H or FT2232H. After a failure it has let go of its pins, and every call does nothing. */
#ifndef GR_BRIDGE_FTDI_H
#define GR_BRIDGE_FTDI_H

#include <stdbool.h>
#include <stdint.h>

#include "base/text.h"
#include "sim/clock.h"

/* ADBUS. Only pins that are inputs outside MPSSE mode touch the bus. A pin is either pulled low or left alone. */
enum {
    GR_FTDI_STOP_FLAG = 1 << 3,
    GR_FTDI_CLEAR_FLAGS = 1 << 4,
    GR_FTDI_SCL = 1 << 5,
    GR_FTDI_SDA = 1 << 6,
    GR_FTDI_START_FLAG = 1 << 7
};

/* ACBUS. */
#define GR_FTDI_RESET (1U << 7)

#define GR_FTDI_DELAY_CLOCK_NS 500

typedef struct gr_ftdi_setup {
    const char *serial; /* NULL for the first adapter */
    unsigned channel;   /* 0 or 1 */
    uint32_t speed_hz;
    bool has_latches;
} gr_ftdi_setup;

typedef struct gr_ftdi {
    struct ftdi_context *context;
    uint32_t speed_hz;
    bool has_latches;
    gr_ns opcode_ns, round_trip_ns; /* as measured at opening */
    uint8_t acbus_low;
    gr_text failure;
} gr_ftdi;

bool gr_ftdi_open(gr_ftdi *ftdi, const gr_ftdi_setup *setup);
void gr_ftdi_close(gr_ftdi *ftdi);
__attribute__((format(printf, 2, 3))) void gr_ftdi_fail(gr_ftdi *ftdi, const char *format, ...);

static inline bool gr_ftdi_works(const gr_ftdi *ftdi) { return ftdi->context != NULL; }

void gr_ftdi_write(gr_ftdi *ftdi, const uint8_t *bytes, size_t count);

/* What has arrived within about a millisecond. It does not block for much longer than patience_ns. */
size_t gr_ftdi_read_some(gr_ftdi *ftdi, uint8_t *bytes, size_t count, gr_ns patience_ns);
bool gr_ftdi_read_all(gr_ftdi *ftdi, uint8_t *bytes, size_t count, gr_ns patience_ns);

/* ADBUS, even while the engine waits. */
uint8_t gr_ftdi_pins(gr_ftdi *ftdi);

/* Ends whatever the engine waits for, and frees SCL and SDA. For about a millisecond all pins float. */
void gr_ftdi_restart(gr_ftdi *ftdi);

/* Calls back with each adapter's model and serial number; the latter is NULL if the adapter cannot be opened. */
bool gr_ftdi_list(void (*found)(void *context, const char *model, const char *serial), void *context, gr_text *error);

gr_ns gr_wall_ns(void);
void gr_wall_sleep(gr_ns length_ns);

#endif
