#include "observers/plot/lane.h"

static void widen(gr_lane *lane) {
    gr_mark *marks = lane->marks;
    for (size_t i = 0; i < GR_LANE_BUCKETS / 2; i++) {
        const uint64_t count = marks[2 * i].count + marks[2 * i + 1].count;
        marks[i] = marks[marks[2 * i].count ? 2 * i : 2 * i + 1];
        marks[i].count = count;
    }
    for (size_t i = GR_LANE_BUCKETS / 2; i < GR_LANE_BUCKETS; i++) marks[i].count = 0;
    lane->bucket_log2_ns++;
}

void gr_lane_add(gr_lane *lane, const gr_trace_entry *event) {
    while (event->time_ns >> lane->bucket_log2_ns >= GR_LANE_BUCKETS) widen(lane);
    gr_mark *mark = &lane->marks[event->time_ns >> lane->bucket_log2_ns];
    if (mark->count++ == 0 || event->time_ns < mark->first.time_ns) mark->first = *event;
}
