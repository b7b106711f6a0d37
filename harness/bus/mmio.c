#include "bus/mmio.h"

#include "observers/recording/recorder.h"

gr_mmio_place gr_mmio_find(const gr_list *devices, uint32_t address) {
    for (size_t i = 0; i < devices->count && address <= INT32_MAX; i++) {
        gr_device *device = devices->items[i];
        const gr_register *row = device->chip->type->mmio ? gr_chip_register(device->chip, (int32_t)address) : NULL;
        if (row) return (gr_mmio_place){device, row};
    }
    return (gr_mmio_place){NULL, NULL};
}

static void record(gr_trace *trace, gr_mmio_place place, uint16_t value, bool is_write, bool by_firmware) {
    place.device->last_used_by_firmware = by_firmware;
    gr_event *event = gr_trace_add(trace, gr_chip_now_ns(place.device->chip), GR_EVENT_MMIO);
    event->mmio = (gr_mmio_access){place.device, place.row, value, is_write, by_firmware};
    if (trace->recorder) gr_record_mmio(trace->recorder, &event->mmio);
}

uint16_t gr_mmio_read(gr_trace *trace, gr_mmio_place place, bool by_firmware) {
    const uint16_t value = place.device->chip->type->mmio->read(place.device->chip, place.row);
    record(trace, place, value, false, by_firmware);
    return value;
}

void gr_mmio_write(gr_trace *trace, gr_mmio_place place, uint16_t value, bool by_firmware) {
    record(trace, place, value, true, by_firmware);
    place.device->chip->type->mmio->write(place.device->chip, place.row, value);
}
