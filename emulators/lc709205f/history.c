/* Run-time accumulators and recorded extremes: registers 0x24 to 0x2F. */
#include "lc709205f/gauge.h"

/* Table 6 gives 24 bits; the prose's 0xFFFFF is taken as a misprint. */
#define LONGEST_RUNTIME_MIN 0xFFFFFFU
#define TEMPERATURE_COUNTS_PER_2_K 20U

static void accumulate(uint16_t *pair, uint32_t amount, uint32_t limit) {
    const uint64_t sum = (uint64_t)(pair[0] | (uint32_t)pair[1] << 16) + amount;
    const uint32_t total = sum > limit ? limit : (uint32_t)sum;
    pair[0] = (uint16_t)total;
    pair[1] = (uint16_t)(total >> 16);
}

void gr_lc_history_minute(void *context) {
    lc_gauge *gauge = context;
    uint16_t *value = gauge->ram.value;
    const unsigned temperature = gauge->ram.sampler.temperature_remainder + value[LC_CELL_TEMPERATURE];
    gauge->ram.sampler.temperature_remainder = temperature % TEMPERATURE_COUNTS_PER_2_K;

    accumulate(&value[LC_TOTAL_RUNTIME], 1, LONGEST_RUNTIME_MIN);
    accumulate(&value[LC_ACCUMULATED_TEMPERATURE], temperature / TEMPERATURE_COUNTS_PER_2_K, UINT32_MAX);
    accumulate(&value[LC_ACCUMULATED_RSOC], value[LC_RSOC], UINT32_MAX);
    gr_timer_start(&gauge->minute_timer, GR_MINUTE);
}

void gr_lc_history_track(lc_gauge *gauge) {
    uint16_t *value = gauge->ram.value;
    if (value[LC_CELL_VOLTAGE] > value[LC_MAX_VOLTAGE]) value[LC_MAX_VOLTAGE] = value[LC_CELL_VOLTAGE];
    if (value[LC_CELL_VOLTAGE] < value[LC_MIN_VOLTAGE]) value[LC_MIN_VOLTAGE] = value[LC_CELL_VOLTAGE];
    if (value[LC_CELL_TEMPERATURE] > value[LC_MAX_TEMPERATURE]) value[LC_MAX_TEMPERATURE] = value[LC_CELL_TEMPERATURE];
    if (value[LC_CELL_TEMPERATURE] < value[LC_MIN_TEMPERATURE]) value[LC_MIN_TEMPERATURE] = value[LC_CELL_TEMPERATURE];

    const int32_t current_uv = lc_signed(value[LC_DYNAMIC_CURRENT]);
    if (current_uv > lc_signed(value[LC_MAX_CURRENT])) value[LC_MAX_CURRENT] = value[LC_DYNAMIC_CURRENT];
    if (current_uv < lc_signed(value[LC_MIN_CURRENT])) value[LC_MIN_CURRENT] = value[LC_DYNAMIC_CURRENT];
}
