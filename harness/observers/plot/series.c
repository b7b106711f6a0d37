#include "observers/plot/series.h"

static gr_range merged(gr_range a, gr_range b) {
    if (!a.is_set) return b;
    if (!b.is_set) return a;
    return (gr_range){a.low < b.low ? a.low : b.low, a.high > b.high ? a.high : b.high, true};
}

void gr_series_reach(gr_series *series, gr_ns time_ns) {
    gr_range *buckets = series->buckets;
    for (; time_ns >> series->bucket_log2_ns >= GR_SERIES_BUCKETS; series->bucket_log2_ns++) {
        for (size_t i = 0; i < GR_SERIES_BUCKETS; i++)
            buckets[i] = i < GR_SERIES_BUCKETS / 2 ? merged(buckets[2 * i], buckets[2 * i + 1]) : (gr_range){0};
    }
}

void gr_series_hold(gr_series *series, gr_ns from_ns, gr_ns to_ns, double value) {
    gr_series_reach(series, to_ns);
    for (gr_ns i = from_ns >> series->bucket_log2_ns; i <= to_ns >> series->bucket_log2_ns; i++)
        series->buckets[i] = merged(series->buckets[i], (gr_range){(float)value, (float)value, true});
}

void gr_series_add(gr_series *series, gr_ns time_ns, double value) { gr_series_hold(series, time_ns, time_ns, value); }
