/* The 40-bit coulomb counter. Between changes of the current, its value follows from the time. */
#include "da1468x/state.h"

#define FULL_SCALE_COUNTS 511.0 /* for each sample, at 100 mV across the shunt */
#define FULL_SCALE_UV 100000.0
#define SLOWEST_CLOCK_HZ 18000.0
#define FRACTION_ONE 64.0
#define WRAP 1099511627776.0 /* 2^40 */

enum { ENABLE, RESET_CHARGE, RESET_AVG, MUTE, SIGN = 5 };
enum { INT_OVERLOAD = 1 << 0, INT_LOCKED = 1 << 1 };

static double wanted_counts(const da_chip *da) {
    const double current_ma = da_bit(da, DA_SOC_CTRL1, MUTE) ? 0 : gr_cell_current_ma(da->chip.wiring.cell);
    const double range = (1U << da_field(da, DA_SOC_CTRL1, 6, 2)) / 4.0;
    const double counts = (current_ma + da->options.counter_offset_ua / 1000) * da->options.sense_mohm / FULL_SCALE_UV *
                          FULL_SCALE_COUNTS / range;
    return da_bit(da, DA_SOC_CTRL1, SIGN) ? -counts : counts;
}

static double counts_per_sample(const da_chip *da) {
    if (!da_bit(da, DA_SOC_CTRL1, ENABLE)) return 0;
    const double added = ((int)(da->value[DA_SOC_ADD2CH] ^ 0x8000) - 0x8000) / FRACTION_ONE;
    return gr_clamp(wanted_counts(da), -FULL_SCALE_COUNTS, FULL_SCALE_COUNTS) + added;
}

/* From 0 up to 2^40, which is two's complement. */
static double counts_now(const da_chip *da) {
    const double counts =
        da->counter.counts + da->counter.counts_per_s * gr_ns_to_s(da_now_ns(da) - da->counter.since_ns);
    const double wrapped = counts - WRAP * (double)(int64_t)(counts / WRAP);
    return wrapped < 0 ? wrapped + WRAP : wrapped;
}

void gr_da_counter_update(da_chip *da) {
    const unsigned clock_code = da_field(da, DA_SOC_CTRL1, 9, 3);
    const double clock_hz = clock_code ? SLOWEST_CLOCK_HZ * (1U << (clock_code - 1)) : 0;
    if (da_bit(da, DA_SOC_CTRL1, RESET_CHARGE)) da->counter = (da_counter){.since_ns = da_now_ns(da)};
    else da->counter = (da_counter){counts_now(da), counts_per_sample(da) * clock_hz, da_now_ns(da)};
}

uint16_t gr_da_counter_value(const da_chip *da, unsigned index) {
    if (index == DA_SOC_STATUS) {
        if (!da_bit(da, DA_SOC_CTRL1, ENABLE)) return 0;
        return gr_abs(wanted_counts(da)) > FULL_SCALE_COUNTS ? INT_OVERLOAD : INT_LOCKED;
    }
    if (index == DA_SOC_CHARGE_AVG) {
        return da_bit(da, DA_SOC_CTRL1, RESET_AVG)
                   ? 0
                   : (uint16_t)gr_round_into(counts_per_sample(da) * FRACTION_ONE, INT16_MIN, INT16_MAX);
    }
    const uint64_t counts = (uint64_t)counts_now(da) & ((UINT64_C(1) << 40) - 1);
    return (uint16_t)(counts >> 16 * (index - DA_SOC_CHARGE_CNTR1));
}
