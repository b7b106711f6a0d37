/* What a kind of cell is like, whatever its size. docs/cell.md says which figures are measured. */
#ifndef GR_CELL_CHEMISTRY_H
#define GR_CELL_CHEMISTRY_H

#include "sim/maths.h"

#define GR_CELL_RC_COUNT 2

typedef struct gr_rc_pair {
    double share; /* of the total resistance; what the pairs leave is the series resistance */
    double time_constant_s;
} gr_rc_pair;

typedef struct gr_chemistry {
    const char *name;
    gr_curve ocv_mv;            /* against charge in %, running a little past both 0 and 100 */
    gr_curve resistance_factor; /* against charge in % */
    gr_curve typical_ohm_ah;    /* total resistance times capacity, against capacity in mAh */
    gr_rc_pair rc[GR_CELL_RC_COUNT];
    double resistance_activation_k;
    /* Under a steady load the electrode surface runs ahead of the bulk by this many hours of that load. */
    double diffusion_lag_h;
    double diffusion_activation_k;
    double charge_mv; /* 0 for a primary cell */
    double typical_capacity_mah;
    double self_discharge_pct_per_year, calendar_fade_pct_per_year, fade_pct_per_cycle;
} gr_chemistry;

extern const gr_chemistry gr_li_ion_4v2, gr_li_ion_4v35, gr_li_ion_4v4;

/* Every chemistry; ends with NULL. */
extern const gr_chemistry *const gr_chemistries[];

#endif
