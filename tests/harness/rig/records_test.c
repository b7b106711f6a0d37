#include "bus/access.h"
#include "lc709205f/lc709205f.h"
#include "unit.h"

TEST(repeats_of_a_violation_are_counted_and_do_not_crowd_out_another) {
    const unit_bench bench = unit_bench_new(1, &gr_lc709205f, NULL);
    for (int i = 0; i < 1000; i++) gr_access_write(&bench.rig->controller, bench.device, 0x00, 0);
    gr_access_write(&bench.rig->controller, bench.device, 0x15, 9);

    const gr_violations *violations = &bench.rig->violations;
    gr_text message = {0};
    ck_assert_uint_eq(violations->count, GR_VIOLATIONS_KEPT_PER_RULE + 1);
    ck_assert_uint_eq(violations->list[GR_VIOLATIONS_KEPT_PER_RULE - 1].count, 1001 - GR_VIOLATIONS_KEPT_PER_RULE);
    gr_violation_describe(&violations->list[GR_VIOLATIONS_KEPT_PER_RULE].what, &message);
    ck_assert_str_eq(message.chars, "9 (0x09) is outside the range of ic_power_mode (0x15)");
    gr_rig_free(bench.rig);
}
END_TEST

TEST(refused_settings_change_nothing) {
    const unit_bench bench = unit_bench_new(1, &gr_lc709205f, NULL);
    gr_text error = {0};
    ck_assert(!gr_rig_set_cell(bench.cell, SETTINGS({"load_ma", 5}, {"soc_pct", 101}), &error));
    ck_assert_str_eq(error.chars, "101 is out of range for soc_pct");
    ck_assert_double_eq(gr_cell_current_ma(bench.cell), 0);
    gr_rig_free(bench.rig);
}
END_TEST
