/* Makes a chemistry from a user's own cell. What a profile does not say is taken from the built-in Li-ion. */
#ifndef GR_RIG_CELL_PROFILE_H
#define GR_RIG_CELL_PROFILE_H

#include "rig/rig.h"

typedef struct gr_cell_profile {
    double capacity_mah; /* 0 if unknown */
    double charge_mv;    /* 0 for a primary cell */
    double temp_c;       /* at which the resistances hold */
    struct {
        double time_constant_s, resistance_mohm;
    } rc[GR_CELL_RC_COUNT];
} gr_cell_profile;

typedef struct gr_profile_row {
    double soc_pct, ocv_mv;
    double series_mohm; /* 0 in every row if unknown */
} gr_profile_row;

/* Two or more rows from 0 to 100 %, rising in charge and voltage. The rig owns the result. */
gr_chemistry *gr_profile_chemistry(gr_rig *rig, const gr_cell_profile *profile, const gr_profile_row *rows,
                                   size_t count);

#endif
