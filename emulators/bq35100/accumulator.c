/*
 * The saved total: two pages of nine entries, written in turn. Their shape is TI's; the markers are ours. The marker
 * that makes an entry count is written last, so a torn save leaves the total before it.
 */
#include "bq35100/gauge.h"

#define PAGE_SIZE 0x40
#define ENTRIES_PER_PAGE 9
#define ENTRY_COUNT (2 * ENTRIES_PER_PAGE)
#define FIRST_ENTRY 6
#define ENTRY_SIZE 6
#define FRACTION_ONE 16777216.0

/* An entry's 32-bit fraction ends in a serial number, 1 to 254, which an erased or blank entry lacks. */
#define SERIAL_COUNT 254

static size_t offset_of(unsigned entry) {
    return BQ_DF_ACCUMULATOR - BQ_DF_FIRST + entry / ENTRIES_PER_PAGE * PAGE_SIZE + FIRST_ENTRY +
           entry % ENTRIES_PER_PAGE * ENTRY_SIZE;
}

static unsigned serial_of(const bq_gauge *gauge, unsigned entry) {
    const unsigned serial = gauge->flash[offset_of(entry % ENTRY_COUNT) + ENTRY_SIZE - 1];
    return serial <= SERIAL_COUNT ? serial : 0;
}

static unsigned next_serial(unsigned serial) { return serial % SERIAL_COUNT + 1; }

/* The one that its successor does not continue; ENTRY_COUNT if none is valid. */
static unsigned newest_entry(const bq_gauge *gauge) {
    unsigned entry = 0;
    for (; entry < ENTRY_COUNT; entry++) {
        const unsigned serial = serial_of(gauge, entry);
        if (serial && serial_of(gauge, entry + 1) != next_serial(serial)) break;
    }
    return entry;
}

double gr_bq_stored_mah(const bq_gauge *gauge) {
    const unsigned entry = newest_entry(gauge);
    if (entry == ENTRY_COUNT) return 0;
    const uint8_t *bytes = &gauge->flash[offset_of(entry)];
    return gr_flash_decode(GR_FLASH_SIGNED, bytes, 2) + gr_flash_decode(GR_FLASH_UNSIGNED, bytes + 2, 3) / FRACTION_ONE;
}

void gr_bq_store_mah(bq_gauge *gauge, double total_mah) {
    const unsigned newest = newest_entry(gauge);
    const bool blank = newest == ENTRY_COUNT;
    const size_t offset = offset_of(blank ? 0 : (newest + 1) % ENTRY_COUNT);
    uint8_t *bytes = &gauge->ram.working[offset];

    total_mah = gr_clamp(total_mah, INT16_MIN, INT16_MAX);
    const double whole_mah = (int32_t)(total_mah - INT16_MIN) + INT16_MIN;
    gr_flash_encode(GR_FLASH_SIGNED, bytes, 2, whole_mah);
    gr_flash_encode(GR_FLASH_UNSIGNED, bytes + 2, 3, (total_mah - whole_mah) * FRACTION_ONE);
    bytes[ENTRY_SIZE - 1] = (uint8_t)next_serial(blank ? 0 : serial_of(gauge, newest));
    gr_bq_save(gauge, BQ_DF_FIRST + (unsigned)offset, BQ_DF_FIRST + (unsigned)offset + ENTRY_SIZE);
}
