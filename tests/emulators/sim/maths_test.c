#include <math.h>

#include "unit.h"

TEST(exp_and_log_agree_with_the_c_library) {
    for (int i = -6000; i <= 6000; i++) {
        const double x = i * 0.01003;
        ck_assert_double_eq_tol(gr_exp(x) / exp(x), 1, 1e-11);
        ck_assert_double_eq_tol(gr_log(exp(x)), x, 1e-11);
    }
    ck_assert_double_eq(gr_exp(-1e9), 0);
}
END_TEST

TEST(a_curve_interpolates_inverts_and_is_level_outside) {
    static const gr_point rising[] = {{0, 10}, {2, 20}, {6, 60}};
    static const gr_point falling[] = {{0, 60}, {2, 20}, {6, 10}};
    const gr_curve up = GR_CURVE(rising);
    const gr_curve down = GR_CURVE(falling);
    ck_assert_double_eq(gr_curve_at(&up, 3), 30);
    ck_assert_double_eq(gr_curve_at(&up, -1), 10);
    ck_assert_double_eq(gr_curve_at(&up, 9), 60);
    ck_assert_double_eq(gr_curve_slope(&up, 1), 5);
    ck_assert_double_eq(gr_curve_slope(&up, 7), 0);
    ck_assert_double_eq(gr_curve_inverse(&up, 30), 3);
    ck_assert_double_eq(gr_curve_inverse(&up, 99), 6);
    ck_assert_double_eq(gr_curve_inverse(&down, 15), 4);
}
END_TEST

TEST(random_numbers_match_the_splitmix64_reference) {
    gr_random random = {0};
    ck_assert_uint_eq(gr_random_next(&random), UINT64_C(0xE220A8397B1DCDAF));
    ck_assert_uint_eq(gr_random_next(&random), UINT64_C(0x6E789E6AA1B965F4));
}
END_TEST
