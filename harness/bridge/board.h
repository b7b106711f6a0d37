/* The target role: a real board is the rig's firmware, and the rig's clock follows the wall's. */
#ifndef GR_BRIDGE_BOARD_H
#define GR_BRIDGE_BOARD_H

#include "bridge/ftdi.h"
#include "firmware/machine.h"

#define GR_BOARD_MOST_WIRES 12

/* A pin of the board, and the adapter's pin that it is wired to. */
typedef struct gr_board_wire {
    unsigned firmware_pin;
    bool to_board; /* on ACBUS; else from the board, on ADBUS */
    unsigned bit;
} gr_board_wire;

typedef struct gr_board_setup {
    gr_ftdi *ftdi;
    int serial_fd; /* or -1 */
    gr_board_wire wires[GR_BOARD_MOST_WIRES];
    size_t wire_count;
} gr_board_setup;

gr_machine *gr_board_new(const gr_board_setup *setup);

/* The rig's clock jumps ahead of the wall's by this much more. */
void gr_board_skip(gr_machine *machine, gr_ns length_ns);

/* The longest that the bridge itself has held SCL. */
gr_ns gr_board_worst_stretch_ns(const gr_machine *machine);

/* Opens a serial port, or any other file, for reading without waiting. Returns -1 and sets errno on failure. */
int gr_serial_open(const char *path, unsigned baud);

#endif
