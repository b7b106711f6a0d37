#include "rig/cell_profile.h"

#define END_POINTS 4

/* Past empty the voltage collapses within 2 %. Past full it goes on as it ended, and then climbs. */
static gr_curve ocv_curve(gr_rig *rig, const gr_profile_row *rows, size_t count) {
    const gr_profile_row *last = &rows[count - 1];
    const double top_mv_per_pct = gr_max((last->ocv_mv - last[-1].ocv_mv) / (last->soc_pct - last[-1].soc_pct), 5);
    gr_point *points = gr_rig_allocate(rig, (count + END_POINTS) * sizeof *points);
    points[0] = (gr_point){-2, 0};
    points[1] = (gr_point){-1, 0.8 * rows[0].ocv_mv};
    for (size_t i = 0; i < count; i++) points[i + 2] = (gr_point){rows[i].soc_pct, rows[i].ocv_mv};
    points[count + 2] = (gr_point){110, last->ocv_mv + 10 * top_mv_per_pct};
    points[count + 3] = (gr_point){125, points[count + 2].y + 600};
    return (gr_curve){points, count + END_POINTS};
}

static void use_resistances(gr_rig *rig, gr_chemistry *chemistry, const gr_cell_profile *profile,
                            const gr_profile_row *rows, size_t count) {
    double rc_mohm = 0;
    for (size_t i = 0; i < GR_CELL_RC_COUNT; i++) rc_mohm += profile->rc[i].resistance_mohm;
    gr_point *factors = gr_rig_allocate(rig, count * sizeof *factors);
    for (size_t i = 0; i < count; i++) factors[i] = (gr_point){rows[i].soc_pct, rows[i].series_mohm + rc_mohm};
    chemistry->resistance_factor = (gr_curve){factors, count};

    const double half_full_mohm = gr_curve_at(&chemistry->resistance_factor, 50);
    const double warmth = gr_arrhenius(chemistry->resistance_activation_k, profile->temp_c);
    for (size_t i = 0; i < count; i++) factors[i].y /= half_full_mohm;
    for (size_t i = 0; i < GR_CELL_RC_COUNT; i++) {
        chemistry->rc[i] =
            (gr_rc_pair){profile->rc[i].resistance_mohm / half_full_mohm, profile->rc[i].time_constant_s / warmth};
    }

    /* Level, so that another capacity scales the resistance as cells in parallel would. */
    gr_point *ohm_ah = gr_rig_allocate(rig, 2 * sizeof *ohm_ah);
    ohm_ah[0].y = ohm_ah[1].y = half_full_mohm / warmth * chemistry->typical_capacity_mah / 1e6;
    ohm_ah[1].x = 1;
    chemistry->typical_ohm_ah = (gr_curve){ohm_ah, 2};
    chemistry->rc_is_fixed = true;
    chemistry->diffusion_lag_h = 0; /* the measured resistances include it */
}

gr_chemistry *gr_profile_chemistry(gr_rig *rig, const gr_cell_profile *profile, const gr_profile_row *rows,
                                   size_t count) {
    gr_chemistry *chemistry = gr_rig_allocate(rig, sizeof *chemistry);
    *chemistry = profile->charge_mv > 0 ? gr_li_ion_4v2 : gr_li_mno2;
    chemistry->name = "profile";
    chemistry->charge_mv = profile->charge_mv;
    chemistry->ocv_mv_per_k = 0;
    chemistry->ocv_mv = ocv_curve(rig, rows, count);
    if (profile->capacity_mah > 0) chemistry->typical_capacity_mah = profile->capacity_mah;
    if (rows[0].series_mohm > 0) use_resistances(rig, chemistry, profile, rows, count);
    return chemistry;
}
