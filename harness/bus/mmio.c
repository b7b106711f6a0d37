#include "bus/mmio.h"

gr_mmio_place gr_mmio_find(const gr_list *devices, uint32_t address) {
    for (size_t i = 0; i < devices->count && address <= INT32_MAX; i++) {
        gr_device *device = devices->items[i];
        const gr_register *row = device->chip->type->mmio ? gr_chip_register(device->chip, (int32_t)address) : NULL;
        if (row) return (gr_mmio_place){device, row};
    }
    return (gr_mmio_place){NULL, NULL};
}

static void announce(const gr_events *events, gr_mmio_place place, uint16_t value, bool is_write, bool by_firmware) {
    place.device->last_used_by_firmware = by_firmware;
    GR_EMIT(events, GR_EVENT_MMIO, .mmio = {place.device, place.row, value, is_write, by_firmware});
}

uint16_t gr_mmio_read(const gr_events *events, gr_mmio_place place, bool by_firmware) {
    const uint16_t value = place.device->chip->type->mmio->read(place.device->chip, place.row);
    announce(events, place, value, false, by_firmware);
    return value;
}

void gr_mmio_write(const gr_events *events, gr_mmio_place place, uint16_t value, bool by_firmware) {
    announce(events, place, value, true, by_firmware);
    place.device->chip->type->mmio->write(place.device->chip, place.row, value);
}
