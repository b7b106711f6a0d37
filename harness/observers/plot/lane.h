/* Events of one sort over all of a run, in fixed memory: the first in each bucket of time, and how many followed. */
#ifndef GR_OBSERVERS_PLOT_LANE_H
#define GR_OBSERVERS_PLOT_LANE_H

#include "base/trace.h"

#define GR_LANE_BUCKETS 512

typedef struct gr_mark {
    uint64_t count;
    gr_trace_entry first;
} gr_mark;

/* Starts zeroed. Buckets merge in pairs whenever time outgrows them. */
typedef struct gr_lane {
    unsigned bucket_log2_ns;
    gr_mark marks[GR_LANE_BUCKETS];
} gr_lane;

void gr_lane_add(gr_lane *lane, const gr_trace_entry *event);

#endif
