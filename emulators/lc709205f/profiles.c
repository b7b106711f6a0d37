#include "lc709205f/profiles.h"

#include "lc709205f/registers.h"

/* Assumed. It makes Table 8 describe ordinary packs: 225 mOhm at 1000 mAh, 105 mOhm at 3000 mAh. */
#define OHM_AH_PER_TYPE_01_APA 0.005

/* clang-format off */
/* Datasheet Table 8, each column against type 01 at the same capacity, and in proportion outside the table. */
static const gr_point type_01[] = {{0, 0}, {255, 255}};
static const gr_point type_04[] = {{0, 0}, {0x10, 0x3D}, {255, 972}};
static const gr_point type_05[] = {{0, 0}, {0x06, 0x3D}, {255, 2592}};
static const gr_point type_06[] = {
    {0, 0}, {0x0C, 0x13}, {0x0E, 0x15}, {0x11, 0x18}, {0x17, 0x21}, {0x1E, 0x2D}, {0x28, 0x3A}, {0x30, 0x3F},
    {0x34, 0x42}, {0x36, 0x44}, {0x37, 0x45}, {255, 320},
};
static const gr_point type_07[] = {
    {0, 0}, {0x03, 0x13}, {0x05, 0x15}, {0x07, 0x18}, {0x0D, 0x21}, {0x13, 0x2D}, {0x19, 0x3A}, {0x1C, 0x3F},
    {255, 574},
};
/* The LC709203F's own table for type 01, 100 to 3000 mAh. It stands in for that part's other types too. */
static const gr_point older[] = {
    {0, 0}, {0x08, 0x15}, {0x0B, 0x18}, {0x10, 0x21}, {0x19, 0x2D}, {0x2D, 0x3A}, {0x36, 0x3F}, {255, 298},
};

/* Datasheet Table 10. The two named 18650 cells are assumed to lie a little either side of type 01. */
static const lc_profile profiles[] = {
    {&gr_li_ion_4v2,  0,   GR_CURVE(type_01)},
    {&gr_li_ion_4v2,  -20, GR_CURVE(type_04)},
    {&gr_li_ion_4v2,  15,  GR_CURVE(type_05)},
    {&gr_li_ion_4v35, 0,   GR_CURVE(type_06)},
    {&gr_li_ion_4v4,  0,   GR_CURVE(type_07)},
};

static const struct {
    uint16_t code;
    lc_profile profiles[2];
} order_codes_203f[] = {
    {0x0301, {{&gr_li_ion_4v35, 0,  GR_CURVE(older)}, {&gr_li_ion_4v2,  0,   GR_CURVE(older)}}},
    {0x0601, {{&gr_li_ion_4v35, 0,  GR_CURVE(older)}, {&gr_li_ion_4v2,  0,   GR_CURVE(older)}}},
    {0x0504, {{&gr_li_ion_4v2,  15, GR_CURVE(older)}, {&gr_li_ion_4v2,  -20, GR_CURVE(older)}}},
    {0x0706, {{&gr_li_ion_4v4,  0,  GR_CURVE(older)}, {&gr_li_ion_4v35, 0,   GR_CURVE(older)}}},
};
/* clang-format on */

const lc_profile *gr_lc_profile(unsigned variant, unsigned order_code, unsigned selection) {
    if (variant == LC_203F) return &order_codes_203f[order_code].profiles[selection == 1];
    return &profiles[selection < GR_COUNT(profiles) ? selection : 0];
}

uint16_t gr_lc_203f_profile_code(unsigned order_code) { return order_codes_203f[order_code].code; }

double gr_lc_profile_ohm_ah(const lc_profile *profile, uint8_t apa) {
    return OHM_AH_PER_TYPE_01_APA * gr_max(gr_curve_at(&profile->type_01_apa, apa), 1);
}
