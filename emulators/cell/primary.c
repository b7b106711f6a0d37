/* Primary lithium cells. The shapes are those of makers' discharge plots; the figures are assumed. */
#include "cell/chemistry.h"

/* clang-format off */
static const gr_point mno2_ocv_mv[] = {
    {-2, 0}, {0, 2000}, {2, 2400}, {5, 2600}, {10, 2720}, {20, 2820}, {40, 2910}, {60, 2960}, {80, 3010}, {90, 3050},
    {95, 3100}, {100, 3250}, {125, 5000},
};
static const gr_point mno2_resistance[] = {{0, 4}, {10, 2}, {30, 1.2}, {50, 1}, {100, 0.9}};
static const gr_point mno2_ohm_ah[] = {{200, 3}, {800, 0.7}, {2000, 0.6}};

static const gr_point socl2_ocv_mv[] = {
    {-2, 0}, {0, 2000}, {1, 3200}, {3, 3500}, {8, 3620}, {20, 3650}, {95, 3665}, {100, 3670}, {125, 5000},
};
static const gr_point socl2_resistance[] = {
    {0, 10}, {6, 7}, {9, 5}, {12, 3.2}, {15, 1.9}, {18, 1.35}, {25, 1.15}, {50, 1}, {100, 0.9},
};
static const gr_point socl2_ohm_ah[] = {{1000, 12}, {19000, 19}};
/* clang-format on */

const gr_chemistry gr_li_mno2 = {
    .name = "li-mno2",
    .ocv_mv = GR_CURVE(mno2_ocv_mv),
    .resistance_factor = GR_CURVE(mno2_resistance),
    .typical_ohm_ah = GR_CURVE(mno2_ohm_ah),
    .rc = {{0.25, 5}, {0.2, 100}},
    .resistance_activation_k = 2500,
    .diffusion_lag_h = 0.1,
    .diffusion_activation_k = 3500,
    .ocv_mv_per_k = 0.3,
    .thermistor_b_k = 3435,
    .typical_capacity_mah = 1500,
    .self_discharge_pct_per_year = 1,
};

const gr_chemistry gr_li_socl2 = {
    .name = "li-socl2",
    .ocv_mv = GR_CURVE(socl2_ocv_mv),
    .resistance_factor = GR_CURVE(socl2_resistance),
    .typical_ohm_ah = GR_CURVE(socl2_ohm_ah),
    .rc = {{0.15, 0.5}, {0.1, 20}},
    .resistance_activation_k = 2000,
    .diffusion_lag_h = 3,
    .diffusion_activation_k = 3000,
    .ocv_mv_per_k = 0.2,
    .passivation = {.resistance_ratio = 3, .growth_time_s = 180 * 86400.0, .least_rate_c = 2e-4, .breakdown_pct = 2e-4},
    .thermistor_b_k = 3435,
    .typical_capacity_mah = 2600,
    .self_discharge_pct_per_year = 1,
};
