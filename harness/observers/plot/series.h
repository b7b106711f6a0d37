/* A quantity over all of a run, in fixed memory: the least and greatest value in each bucket of time. */
#ifndef GR_OBSERVERS_PLOT_SERIES_H
#define GR_OBSERVERS_PLOT_SERIES_H

#include <stddef.h>

#include "sim/clock.h"

#define GR_SERIES_BUCKETS 2048

typedef struct gr_range {
    float low, high;
    bool is_set;
} gr_range;

/* Starts zeroed. Buckets merge in pairs whenever time outgrows them. */
typedef struct gr_series {
    unsigned bucket_log2_ns;
    gr_range buckets[GR_SERIES_BUCKETS];
} gr_series;

/* Widens the buckets until they reach this time. */
void gr_series_reach(gr_series *series, gr_ns time_ns);

void gr_series_add(gr_series *series, gr_ns time_ns, double value);

/* A value that held from from_ns to to_ns, both included. */
void gr_series_hold(gr_series *series, gr_ns from_ns, gr_ns to_ns, double value);

static inline gr_ns gr_series_bucket_ns(const gr_series *series) { return (gr_ns)1 << series->bucket_log2_ns; }

#endif
