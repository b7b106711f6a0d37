#include "unit.h"

#include <stdlib.h>

static Suite *suite;

void unit_register(const char *name, const TTest *test, int run_count) {
    if (!suite) suite = suite_create("gaugerig");
    TCase *test_case = tcase_create(name);
    tcase_set_timeout(test_case, 120);
    tcase_add_loop_test(test_case, test, 0, run_count);
    suite_add_tcase(suite, test_case);
}

unit_bench unit_bench_new(uint64_t seed, const gr_chip_type *type, const gr_setting *cell_settings) {
    gr_text error = {0};
    unit_bench bench = {.rig = gr_rig_new(seed)};
    bench.cell = gr_rig_add_cell(bench.rig, &gr_li_ion_4v2, cell_settings, &error);
    bench.device = gr_rig_add_chip(bench.rig, type, (gr_chip_sources){.cell = bench.cell}, NULL, &error);
    ck_assert_str_eq(error.chars, "");
    gr_scheduler_sleep(&bench.rig->scheduler, GR_S);
    return bench;
}

int main(void) {
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_NORMAL);
    const bool passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
