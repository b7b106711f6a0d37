/*
 * The manuals' tables stop where their test boards did, so the end points are ours: 0 % is 3.0 V,
 * and 100 % is where a charge that tapers to 0.02C comes to rest. Their 0 % rows stand just above ours.
 */
#include "cell/chemistry.h"

/* clang-format off */

/* Dialog UM-B-075 section 5.4, low-current column. */
static const gr_point ocv_4v2_mv[] = {
    {-2, 0}, {-1, 2300}, {0, 3000}, {2, 3488}, {10, 3541}, {20, 3609}, {30, 3675}, {40, 3741}, {50, 3769},
    {60, 3816}, {70, 3900}, {80, 3985}, {90, 4074}, {100, 4195}, {110, 4400}, {125, 5000},
};

/* Dialog UM-B-134 Table 1, llut. */
static const gr_point ocv_4v35_mv[] = {
    {-2, 0}, {-1, 2300}, {0, 3000}, {1, 3233}, {5, 3545}, {10, 3630}, {15, 3645}, {20, 3670}, {25, 3686},
    {30, 3704}, {35, 3722}, {40, 3744}, {45, 3765}, {50, 3786}, {55, 3810}, {60, 3839}, {65, 3876}, {70, 3900},
    {75, 3972}, {80, 4025}, {85, 4075}, {90, 4130}, {95, 4185}, {100, 4345}, {110, 4600}, {125, 5000},
};

/* Assumed: the 4.35 V curve, raised by 1 mV for each point of charge above 50 %. */
static const gr_point ocv_4v4_mv[] = {
    {-2, 0}, {-1, 2300}, {0, 3000}, {1, 3233}, {5, 3545}, {10, 3630}, {20, 3670}, {30, 3704}, {40, 3744},
    {50, 3786}, {60, 3849}, {70, 3920}, {75, 3997}, {85, 4110}, {95, 4230}, {100, 4395}, {110, 4650}, {125, 5000},
};

static const gr_point resistance_factor[] = {{0, 2.0}, {10, 1.35}, {25, 1.1}, {50, 1.0}, {100, 1.0}};

/* Protection FETs and wires do not shrink as the cell grows, so a large pack has more ohm-amp-hours. */
static const gr_point typical_ohm_ah[] = {
    {50, 0.095}, {200, 0.12}, {500, 0.17}, {1000, 0.22}, {2000, 0.28}, {3000, 0.31}, {6000, 0.35},
};

#define LI_ION_DYNAMICS                               \
    .resistance_factor = GR_CURVE(resistance_factor), \
    .typical_ohm_ah = GR_CURVE(typical_ohm_ah),       \
    .rc = {{0.25, 20}, {0.15, 300}},                  \
    .resistance_activation_k = 3000,                  \
    .diffusion_lag_h = 0.03,                          \
    .diffusion_activation_k = 5000,                   \
    .thermistor_b_k = 3380,                           \
    .typical_capacity_mah = 1000,                     \
    .self_discharge_pct_per_year = 24,                \
    .calendar_fade_pct_per_year = 2,                  \
    .fade_pct_per_cycle = 0.04

/* clang-format on */

const gr_chemistry gr_li_ion_4v2 = {"li-ion", GR_CURVE(ocv_4v2_mv), .charge_mv = 4200, LI_ION_DYNAMICS};
const gr_chemistry gr_li_ion_4v35 = {"li-ion-4.35", GR_CURVE(ocv_4v35_mv), .charge_mv = 4350, LI_ION_DYNAMICS};
const gr_chemistry gr_li_ion_4v4 = {"li-ion-4.4", GR_CURVE(ocv_4v4_mv), .charge_mv = 4400, LI_ION_DYNAMICS};
