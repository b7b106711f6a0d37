/* Memory-mapped registers. An access takes no time of its own. */
#ifndef GR_BUS_MMIO_H
#define GR_BUS_MMIO_H

#include "base/events.h"
#include "base/memory.h"

typedef struct gr_mmio_place {
    gr_device *device; /* NULL if no chip has a register there */
    const gr_register *row;
} gr_mmio_place;

gr_mmio_place gr_mmio_find(const gr_list *devices, uint32_t address);
uint16_t gr_mmio_read(const gr_events *events, gr_mmio_place place, bool by_firmware);
void gr_mmio_write(const gr_events *events, gr_mmio_place place, uint16_t value, bool by_firmware);

#endif
