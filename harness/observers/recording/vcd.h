/* A value change dump. Signals turn up as rigs do, so the header is written last, to go in front of the body. */
#ifndef GR_OBSERVERS_RECORDING_VCD_H
#define GR_OBSERVERS_RECORDING_VCD_H

#include <stdio.h>

#include "sim/clock.h"

/* A twentieth of the fastest bit. Thousands of years then fit the viewers' 63 bits. */
#define GR_VCD_TICK_NS 10

enum { GR_VCD_SCL, GR_VCD_SDA, GR_VCD_TEST, GR_VCD_RIG, GR_VCD_FIXED_COUNT };

typedef struct gr_vcd_signal {
    char name[64];
    bool is_real, is_known;
    double value;
} gr_vcd_signal;

typedef struct gr_vcd {
    FILE *body;
    FILE *comments; /* they go before the header, since sigrok reads nothing after one in the body */
    gr_vcd_signal *signals;
    size_t signal_count;
    uint64_t origin_ticks, now_ticks; /* where the present rig began; the last time written */
    unsigned test_count, rig_count;
} gr_vcd;

void gr_vcd_init(gr_vcd *vcd, FILE *body, FILE *comments);
void gr_vcd_free(gr_vcd *vcd);
void gr_vcd_put_header(const gr_vcd *vcd, FILE *file);

void gr_vcd_begin_test(gr_vcd *vcd, const char *name, size_t length);
void gr_vcd_begin_rig(gr_vcd *vcd);
void gr_vcd_end_rig(gr_vcd *vcd, gr_ns end_ns);

/* Finds or adds OWNER_NAME. */
size_t gr_vcd_signal_named(gr_vcd *vcd, const char *owner, const char *name, bool is_real);

/* The time is the present rig's. One that has passed is taken as now. */
void gr_vcd_set(gr_vcd *vcd, gr_ns time_ns, size_t index, double value);

#endif
