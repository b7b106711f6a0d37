/* One bench: a clock, a bus, and the cells, chips, faults and firmware on them. It owns them all. */
#ifndef GR_RIG_RIG_H
#define GR_RIG_RIG_H

#include "base/memory.h"
#include "base/settings.h"
#include "bus/controller.h"
#include "cell/cell.h"
#include "rig/violations.h"

typedef struct gr_block {
    size_t size;
    _Alignas(max_align_t) char bytes[];
} gr_block;

/* Something from a floor above, such as firmware, that the rig frees before its own parts. */
typedef struct gr_tenant {
    void (*free)(struct gr_tenant *tenant);
} gr_tenant;

typedef struct gr_rig {
    gr_clock clock;
    gr_scheduler scheduler;
    gr_bus bus;
    gr_controller controller; /* the script's */
    gr_random random;
    gr_events events; /* not before the bus, where it made each transfer a tenth slower */
    unsigned cell_count;

    /* A checkpoint copies what is above as plain bytes. */
    gr_violations violations;
    gr_list devices, chip_faults, tenants;
    gr_list terms;  /* of the verdict */
    gr_list blocks; /* of gr_block */
    gr_trace trace;
} gr_rig;

/* What a chip measures. Any may be NULL. */
typedef struct gr_chip_sources {
    gr_cell *cell;
    gr_signal *inputs[GR_CHIP_MAX_INPUTS];
} gr_chip_sources;

gr_rig *gr_rig_new(uint64_t seed);
void gr_rig_free(gr_rig *rig);

/* Frees its tenants, its violations and all but its first blocks. */
void gr_rig_shed(gr_rig *rig, size_t kept_block_count);

/* Zeroed memory that lives as long as the rig. */
void *gr_rig_allocate(gr_rig *rig, size_t size);

/* These return NULL or false, and explain in error, when the settings or the address will not do. */
gr_cell *gr_rig_add_cell(gr_rig *rig, const gr_chemistry *chemistry, const gr_setting *settings, gr_text *error);
bool gr_rig_set_cell(gr_cell *cell, const gr_setting *settings, gr_text *error);
gr_device *gr_rig_add_chip(gr_rig *rig, const gr_chip_type *type, gr_chip_sources sources, const gr_setting *settings,
                           gr_text *error);
bool gr_rig_set_chip(gr_device *device, const gr_setting *settings, gr_text *error);

gr_fault *gr_rig_inject(gr_rig *rig, const gr_fault_spec *spec);
void gr_rig_note(gr_rig *rig, const char *text);

/* Stamps the violation with the time, keeps it and emits it. */
void gr_rig_report(gr_rig *rig, gr_violation violation);

#endif
