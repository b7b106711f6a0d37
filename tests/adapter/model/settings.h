/* What MODEL_ADAPTER asks for. README.md explains each key. */
#ifndef ADAPTER_MODEL_SETTINGS_H
#define ADAPTER_MODEL_SETTINGS_H

#include <stdint.h>

enum { FAR_NONE, FAR_BOARD, FAR_CHIPS, FAR_LOOP };
enum { FAIL_NONE, FAIL_ABSENT, FAIL_PERMISSION, FAIL_BUSY };
enum { WIRING_GAUGERIG, WIRING_PYFTDI };

typedef struct {
    uint64_t opcode_ns, usb_ns, latches, lazy, seed, far, wiring;
    uint64_t speed_hz, setup_ns, jitter_ns, pause_ns, reset_at_bit;
    uint64_t stuck_sda, stuck_scl;
    uint64_t fail, unplug_at_bit, short_reads, mute_at_bit, stall_at_bit, stall_ns, signal_at_bit, signal;
    const char *firmware, *serial, *to_board, *from_board, *chips, *report; /* NULL unless given */
} model_settings;

extern model_settings settings;

/* Aborts if a setting will not do. */
void settings_read(void);

#endif
