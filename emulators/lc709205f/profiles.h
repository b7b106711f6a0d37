/* The battery profiles built into the gauge. onsemi does not publish them; these are stand-ins. */
#ifndef GR_LC709205F_PROFILES_H
#define GR_LC709205F_PROFILES_H

#include "cell/chemistry.h"

typedef struct lc_profile {
    const gr_chemistry *chemistry;
    double ocv_offset_mv;
    gr_curve type_01_apa; /* this profile's APA on the scale of battery type 01 */
} lc_profile;

/* selection is register 0x12; order_code is the LC709203F's profile_code option. */
const lc_profile *gr_lc_profile(unsigned variant, unsigned order_code, unsigned selection);
uint16_t gr_lc_203f_profile_code(unsigned order_code);

/* The pack's resistance times its capacity, at 25 C and half charge, as an APA byte describes it. */
double gr_lc_profile_ohm_ah(const lc_profile *profile, uint8_t apa);

#endif
