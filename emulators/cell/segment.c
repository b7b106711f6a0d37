#include "cell/segment.h"

#define SLOWEST_RC (GR_CELL_RC_COUNT - 1)
#define MAX_CHARGE_STEP_PCT 0.25
#define MAX_VOLTAGE_STEP_MV 5.0
#define SHORTEST_S 1e-3
#define LONGEST_S 86400.0

static double remaining_share(double elapsed_s, double time_constant_s) {
    const double ratio = elapsed_s / time_constant_s;
    return ratio > 30 ? 0 : gr_exp(-ratio);
}

gr_cell_levels gr_segment_levels(const gr_segment *segment, gr_ns time_ns) {
    if (time_ns == segment->start_ns) return segment->start;

    const double elapsed_s = gr_ns_to_s(time_ns - segment->start_ns);
    const gr_curve *ocv = segment->ocv_mv;
    gr_cell_levels levels;
    levels.charge_pct = gr_clamp(segment->start.charge_pct + segment->charge_pct_per_s * elapsed_s, ocv->points[0].x,
                                 ocv->points[ocv->count - 1].x);

    double remaining = 0;
    for (size_t i = 0; i < GR_CELL_RC_COUNT; i++) {
        remaining = remaining_share(elapsed_s, segment->rc_time_constant_s[i]);
        levels.rc_mv[i] = segment->settled_rc_mv[i] + (segment->start.rc_mv[i] - segment->settled_rc_mv[i]) * remaining;
    }
    levels.surface_lead_pct =
        segment->settled_lead_pct + (segment->start.surface_lead_pct - segment->settled_lead_pct) * remaining;
    remaining = segment->full_film_ohm > 0 ? remaining_share(elapsed_s, segment->film_time_constant_s) : 1;
    levels.film = segment->settled_film + (segment->start.film - segment->settled_film) * remaining;
    return levels;
}

double gr_segment_ocv_mv(const gr_segment *segment, double charge_pct) {
    const double cell_mv = gr_curve_at(segment->ocv_mv, charge_pct);
    return cell_mv > 0 ? segment->series_count * (cell_mv + segment->ocv_shift_mv) : 0;
}

double gr_segment_emf_mv(const gr_segment *segment, const gr_cell_levels *levels) {
    double emf_mv = gr_segment_ocv_mv(segment, levels->charge_pct + levels->surface_lead_pct);
    for (size_t i = 0; i < GR_CELL_RC_COUNT; i++) emf_mv += levels->rc_mv[i];
    return gr_max(emf_mv, 0);
}

double gr_segment_voltage_mv(const gr_segment *segment, gr_ns time_ns) {
    const gr_cell_levels levels = gr_segment_levels(segment, time_ns);
    return gr_max(gr_segment_emf_mv(segment, &levels) + segment->current_ma * gr_segment_series_ohm(segment, &levels),
                  0);
}

static double relaxation_mv_per_s(double unsettled_mv, double time_constant_s, double tolerance_mv) {
    return gr_abs(unsettled_mv) > tolerance_mv / 4 ? gr_abs(unsettled_mv) / time_constant_s : 0;
}

static double transient_mv_per_s(const gr_segment *segment, double mv_per_pct, double tolerance_mv) {
    const gr_cell_levels *start = &segment->start;
    const double lead_mv = mv_per_pct * (segment->settled_lead_pct - start->surface_lead_pct);
    const double film_mv = segment->current_ma * segment->full_film_ohm * (segment->settled_film - start->film);
    double mv_per_s = relaxation_mv_per_s(lead_mv, segment->rc_time_constant_s[SLOWEST_RC], tolerance_mv) +
                      relaxation_mv_per_s(film_mv, segment->film_time_constant_s, tolerance_mv);
    for (size_t i = 0; i < GR_CELL_RC_COUNT; i++) {
        mv_per_s += relaxation_mv_per_s(segment->settled_rc_mv[i] - start->rc_mv[i], segment->rc_time_constant_s[i],
                                        tolerance_mv);
    }
    return mv_per_s;
}

static double limited_s(double length_s, double change_per_s, double largest_change) {
    return change_per_s * length_s > largest_change ? largest_change / change_per_s : length_s;
}

gr_ns gr_segment_length_ns(const gr_segment *segment, double feedback_mv) {
    const double surface_pct = segment->start.charge_pct + segment->start.surface_lead_pct;
    const double mv_per_pct = segment->series_count * gr_curve_slope(segment->ocv_mv, surface_pct);
    const double pct_per_s = gr_abs(segment->charge_pct_per_s);

    double length_s = limited_s(LONGEST_S, pct_per_s, MAX_CHARGE_STEP_PCT);
    length_s = limited_s(length_s, mv_per_pct * pct_per_s, MAX_VOLTAGE_STEP_MV);
    if (feedback_mv > 0)
        length_s = limited_s(length_s, mv_per_pct * pct_per_s + transient_mv_per_s(segment, mv_per_pct, feedback_mv),
                             feedback_mv);
    return (gr_ns)(gr_max(length_s, SHORTEST_S) * 1e9);
}
