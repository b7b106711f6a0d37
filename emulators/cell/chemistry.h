/* What a kind of cell is like, whatever its size. docs/chips/cell.md says which figures are measured. */
#ifndef GR_CELL_CHEMISTRY_H
#define GR_CELL_CHEMISTRY_H

#include <stdbool.h>

#include "sim/maths.h"

#define GR_CELL_RC_COUNT 2

typedef struct gr_rc_pair {
    double share; /* of the total resistance; what the pairs leave is the series resistance */
    double time_constant_s;
} gr_rc_pair;

/* A film that grows on the lithium at rest, adds resistance, and is worn off by load. */
typedef struct gr_passivation {
    double resistance_ratio; /* of the full film to the cell; 0 for none */
    double growth_time_s;    /* at 25 C */
    double least_rate_c;     /* a smaller current leaves it alone */
    double breakdown_pct;    /* charge above that current that takes off all but 1/e */
} gr_passivation;

typedef struct gr_chemistry {
    const char *name;
    gr_curve ocv_mv;            /* against charge in %, running a little past both 0 and 100 */
    gr_curve resistance_factor; /* against charge in % */
    gr_curve typical_ohm_ah;    /* total resistance times capacity, against capacity in mAh */
    gr_rc_pair rc[GR_CELL_RC_COUNT];
    bool rc_is_fixed; /* charge scales only the series resistance, as in a fitted profile */
    double resistance_activation_k;
    /* Under a steady load the electrode surface runs ahead of the bulk by this many hours of that load. */
    double diffusion_lag_h;
    double diffusion_activation_k;
    double ocv_mv_per_k; /* from 25 C */
    gr_passivation passivation;
    double thermistor_b_k;
    double charge_mv; /* 0 for a primary cell */
    double typical_capacity_mah;
    double self_discharge_pct_per_year, calendar_fade_pct_per_year, fade_pct_per_cycle;
} gr_chemistry;

extern const gr_chemistry gr_li_ion_4v2, gr_li_ion_4v35, gr_li_ion_4v4, gr_li_mno2, gr_li_socl2;

/* Every chemistry; ends with NULL. */
extern const gr_chemistry *const gr_chemistries[];

#endif
