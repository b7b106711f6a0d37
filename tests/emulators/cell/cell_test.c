#include <math.h>
#include <string.h>

#include "cell/thermistor.h"
#include "unit.h"

typedef struct {
    gr_clock clock;
    gr_cell cell;
} bench;

static void start(bench *b, const gr_chemistry *chemistry, const gr_setting *settings) {
    gr_cell_options options = gr_cell_default_options();
    gr_text error = {0};
    ck_assert(gr_settings_apply(settings, &gr_cell_option_table, 1, &options, &error));
    b->clock = (gr_clock){0};
    gr_cell_init(&b->cell, &b->clock, chemistry, &options);
}

static void set(bench *b, const gr_setting *settings) {
    gr_text error = {0};
    ck_assert(gr_rig_set_cell(&b->cell, settings, &error));
}

static gr_cell_state after(bench *b, gr_ns duration_ns) {
    gr_clock_advance(&b->clock, duration_ns);
    return gr_cell_get_state(&b->cell);
}

TEST(rested_voltages_are_those_of_the_dialog_manuals) {
    static const double um_b_075_mv[] = {3541, 3609, 3675, 3741, 3769, 3816, 3900, 3985, 4074};
    static const double um_b_134_mv[] = {3630, 3670, 3704, 3744, 3786, 3839, 3900, 4025, 4130};
    bench b;
    for (int i = 0; i < 9; i++) {
        start(&b, &gr_li_ion_4v2, SETTINGS({"soc_pct", 10.0 * (i + 1)}));
        ck_assert_double_eq_tol(gr_cell_voltage_mv(&b.cell), um_b_075_mv[i], 1e-6);
        start(&b, &gr_li_ion_4v35, SETTINGS({"soc_pct", 10.0 * (i + 1)}));
        ck_assert_double_eq_tol(gr_cell_voltage_mv(&b.cell), um_b_134_mv[i], 1e-6);
    }
}
END_TEST

TEST(a_load_step_drops_the_voltage_at_once_then_relaxes_to_ohms_law) {
    bench b;
    start(&b, &gr_li_ion_4v2,
          SETTINGS({"capacity_mah", 1e6}, {"soc_pct", 60}, {"resistance_mohm", 200}, {"load_ma", 500}));
    ck_assert_double_eq_tol(after(&b, 0).voltage_mv, 3816 - 60, 0.1);
    ck_assert_double_eq_tol(after(&b, 20 * GR_S).voltage_mv,
                            3816 - 60 - 25 * (1 - exp(-1)) - 15 * (1 - exp(-20.0 / 300)), 0.1);
    ck_assert_double_eq_tol(after(&b, GR_HOUR).voltage_mv, 3816 - 100, 0.5);
    set(&b, SETTINGS({"load_ma", 0}));
    ck_assert_double_eq_tol(after(&b, 0).voltage_mv, 3816 - 40, 0.5);
    ck_assert_double_eq_tol(after(&b, GR_HOUR).voltage_mv, 3816, 0.5);
}
END_TEST

TEST(resistance_rises_when_cold_empty_or_old) {
    const gr_setting *const worse[] = {SETTINGS({"temp_c", 0}), SETTINGS({"soc_pct", 5}), SETTINGS({"health_pct", 80})};
    for (size_t i = 0; i < GR_COUNT(worse); i++) {
        bench b;
        start(&b, &gr_li_ion_4v2, SETTINGS({"resistance_mohm", 100}));
        ck_assert_double_eq_tol(after(&b, 0).resistance_mohm, 100, 1e-6);
        set(&b, worse[i]);
        ck_assert_double_gt(after(&b, 0).resistance_mohm, 120);
    }
}
END_TEST

static double mah_down_to_3v(double load_ma, double temp_c) {
    bench b;
    start(&b, &gr_li_ion_4v2, SETTINGS({"load_ma", load_ma}, {"temp_c", temp_c}));
    while (after(&b, GR_S).voltage_mv > 3000) {}
    return after(&b, 0).delivered_mah;
}

TEST(a_cell_gives_less_at_a_high_rate_and_in_the_cold) {
    ck_assert_double_eq_tol(mah_down_to_3v(200, 25), 1000, 20);
    ck_assert_double_lt(mah_down_to_3v(2000, 25), 900);
    ck_assert_double_lt(mah_down_to_3v(200, -20), 900);
}
END_TEST

TEST(pulses_draw_their_share_and_a_resistor_obeys_ohms_law) {
    bench b;
    start(&b, &gr_li_ion_4v2, SETTINGS({"load_ma", 1}, {"pulse_ma", 400}, {"pulse_width", 1e8}, {"pulse_period", 1e9}));
    ck_assert_double_eq(after(&b, 99 * GR_MS).current_ma, -401);
    ck_assert_double_eq(after(&b, GR_MS).current_ma, -1);
    ck_assert_double_eq_tol(after(&b, GR_HOUR - 100 * GR_MS).delivered_mah, 41, 1e-6);

    start(&b, &gr_li_ion_4v2, SETTINGS({"load_ohm", 10}));
    for (int i = 0; i < 120; i++) {
        const gr_cell_state state = after(&b, GR_MINUTE);
        ck_assert_double_eq_tol(-state.current_ma, state.voltage_mv / 10, 1);
    }
}
END_TEST

TEST(a_limited_charge_holds_its_voltage_and_tapers) {
    bench b;
    start(&b, &gr_li_ion_4v2, SETTINGS({"soc_pct", 50}, {"load_ma", -500}, {"charge_limit_mv", 4200}));
    ck_assert_double_eq(after(&b, 10 * GR_MINUTE).current_ma, 500);
    for (int i = 0; i < 1500; i++) ck_assert_double_lt(after(&b, 10 * GR_S).voltage_mv, 4202);
    ck_assert_double_lt(after(&b, 0).current_ma, 1);
    ck_assert_double_eq(after(&b, 0).soc_pct, 100);
}
END_TEST

TEST(time_and_cycles_age_a_cell_and_heat_hastens_it) {
    const gr_ns year_ns = 36525 * GR_DAY / 100;
    bench b;
    start(&b, &gr_li_ion_4v2, SETTINGS({"self_discharge_pct_per_year", 10}, {"calendar_fade_pct_per_year", 3}));
    ck_assert_double_eq_tol(after(&b, year_ns).soc_pct, 90, 0.01);
    ck_assert_double_eq_tol(after(&b, 0).capacity_mah, 970, 0.1);
    set(&b, SETTINGS({"temp_c", 35}));
    ck_assert_double_eq_tol(after(&b, year_ns).soc_pct, 70, 0.5);

    start(&b, &gr_li_ion_4v2, SETTINGS({"fade_pct_per_cycle", 2}, {"load_ma", 500}));
    ck_assert_double_eq_tol(after(&b, GR_HOUR).health_pct, 99, 0.02);
}
END_TEST

TEST(over_current_trips_after_its_delay_and_releases_with_the_load) {
    bench b;
    start(&b, &gr_li_ion_4v2,
          SETTINGS({"over_current_ma", 1000}, {"pulse_ma", 1500}, {"pulse_width", 9e6}, {"pulse_period", 1e8}));
    ck_assert_double_eq_tol(after(&b, GR_S).delivered_mah, 1500 * 0.09 / 3600, 1e-9);
    set(&b, SETTINGS({"pulse_ma", 0}, {"load_ma", 1500}));
    ck_assert_double_eq(after(&b, 10 * GR_MS).voltage_mv, 0);
    ck_assert_int_eq(b.cell.protection.tripped, GR_TRIP_OVER_CURRENT);
    set(&b, SETTINGS({"load_ma", 100}));
    ck_assert_double_eq(after(&b, 0).current_ma, -100);
}
END_TEST

TEST(under_voltage_trips_at_its_level_and_waits_for_a_charger) {
    bench b;
    start(&b, &gr_li_ion_4v2, SETTINGS({"soc_pct", 5}, {"under_voltage_mv", 3000}, {"load_ma", 100}));
    double last_mv = 0;
    while (after(&b, 10 * GR_MS).voltage_mv > 0) last_mv = gr_cell_voltage_mv(&b.cell);
    ck_assert_double_eq_tol(last_mv, 2999, 1);
    set(&b, SETTINGS({"load_ma", 0}));
    ck_assert_double_eq(after(&b, GR_HOUR).voltage_mv, 0);
    set(&b, SETTINGS({"load_ma", -50}));
    ck_assert_double_gt(after(&b, 0).voltage_mv, 3000);
}
END_TEST

TEST(over_voltage_stops_a_charge_but_not_a_discharge) {
    bench b;
    start(&b, &gr_li_ion_4v2, SETTINGS({"soc_pct", 90}, {"over_voltage_mv", 4250}, {"load_ma", -200}));
    for (int i = 0; i < 7200; i++) ck_assert_double_lt(after(&b, GR_S).voltage_mv, 4251);
    ck_assert_int_eq(b.cell.protection.tripped, GR_TRIP_OVER_VOLTAGE);
    ck_assert_double_eq(after(&b, 0).current_ma, 0);
    set(&b, SETTINGS({"load_ma", 100}));
    ck_assert_double_eq(after(&b, 0).current_ma, -100);
}
END_TEST

TEST(over_voltage_releases_as_the_cell_relaxes) {
    bench b;
    start(&b, &gr_li_ion_4v2, SETTINGS({"soc_pct", 60}, {"over_voltage_mv", 4200}, {"load_ma", -1000}));
    while (!b.cell.protection.tripped) after(&b, 10 * GR_MS);
    double last_mv = 0;
    for (int i = 0; i < 600000 && b.cell.protection.tripped; i++) {
        last_mv = gr_cell_voltage_mv(&b.cell);
        after(&b, GR_MS);
    }
    ck_assert_double_eq_tol(last_mv, 4000, 1);

    /* So hard a charge is below the release level as soon as it stops, and goes on in bursts. */
    set(&b, SETTINGS({"soc_pct", 10}, {"load_ma", -3900}));
    ck_assert_double_gt(after(&b, GR_MINUTE).soc_pct, 15);
}
END_TEST

TEST(a_charge_limit_does_not_stop_the_other_loads) {
    bench b;
    start(&b, &gr_li_ion_4v2, SETTINGS({"load_ma", -500}, {"charge_limit_mv", 3900}, {"load_ohm", 20}));
    const gr_cell_state state = after(&b, GR_MINUTE);
    ck_assert_double_eq_tol(state.current_ma, -state.voltage_mv / 20, 1);
}
END_TEST

TEST(manganese_slopes_while_thionyl_stays_flat_and_its_resistance_climbs) {
    gr_cell_state states[2][2];
    for (int i = 0; i < 4; i++) {
        bench b;
        start(&b, i / 2 ? &gr_li_socl2 : &gr_li_mno2, SETTINGS({"soc_pct", i % 2 ? 10 : 90}));
        states[i / 2][i % 2] = after(&b, 0);
    }
    ck_assert_double_gt(states[0][0].voltage_mv - states[0][1].voltage_mv, 250);
    ck_assert_double_eq_tol(states[1][0].voltage_mv, 3650, 30);
    ck_assert_double_eq_tol(states[1][1].voltage_mv, 3650, 30);
    ck_assert_double_gt(states[1][1].resistance_mohm, 3 * states[1][0].resistance_mohm);
}
END_TEST

TEST(storage_passivates_thionyl_and_a_load_wears_the_film_off) {
    bench b;
    start(&b, &gr_li_socl2, SETTINGS({"load_ma", 0.003}));
    ck_assert_double_eq_tol(after(&b, 180 * GR_DAY).passivation_pct, 100 * (1 - exp(-1)), 0.1);
    set(&b, SETTINGS({"load_ma", 50}));
    const double first_mv = after(&b, 0).voltage_mv;
    ck_assert_double_gt(after(&b, 3 * GR_S).voltage_mv, first_mv + 200);
    ck_assert_double_lt(after(&b, 0).passivation_pct, 1);
}
END_TEST

SEEDED_TEST(cells_in_series_add_their_voltages_and_share_their_charge, 4) {
    bench one;
    bench pack;
    start(&one, &gr_li_mno2, SETTINGS({"load_ma", 100}, {"temp_c", 0}));
    start(&pack, &gr_li_mno2, SETTINGS({"load_ma", 100}, {"temp_c", 0}, {"series", _i + 1}));
    ck_assert_double_eq_tol(after(&pack, 5 * GR_HOUR).voltage_mv, (_i + 1) * after(&one, 5 * GR_HOUR).voltage_mv, 1);
    ck_assert_double_eq_tol(after(&pack, 0).soc_pct, 100 - 100.0 * 500 / 1500, 0.01);
}
END_TEST

TEST(a_removed_cell_shows_no_voltage_and_keeps_its_charge) {
    bench b;
    start(&b, &gr_li_ion_4v2, SETTINGS({"load_ma", 100}));
    gr_cell_place(&b.cell, GR_CELL_REMOVED);
    ck_assert_double_eq(after(&b, GR_HOUR).voltage_mv, 0);
    gr_cell_place(&b.cell, GR_CELL_INSERTED);
    ck_assert_double_eq_tol(after(&b, GR_HOUR).soc_pct, 90, 0.01);
}
END_TEST

TEST(a_thermistor_follows_the_b_constant_equation) {
    const gr_thermistor part = {10000, 3435};
    const double at_85_c_ohm = 10000 * exp(3435 * (1 / 358.15 - 1 / 298.15));
    ck_assert_double_eq_tol(gr_thermistor_ohm(part, 85), at_85_c_ohm, 1e-6);
    ck_assert_double_eq_tol(gr_thermistor_temp_c(part, at_85_c_ohm), 85, 1e-6);
    ck_assert(isfinite(gr_thermistor_temp_c((gr_thermistor){10000, 0}, 0)));
}
END_TEST

static void disturb(bench *b, gr_random *random) {
    const double load_ma = 4000 * gr_random_unit(random) - 1500;
    const double load_ohm = unit_below(random, 3) ? 0 : exp(12 * gr_random_unit(random) - 5);
    set(b, SETTINGS({"load_ma", load_ma}, {"load_ohm", load_ohm}, {"temp_c", unit_below(random, 100) - 30.0},
                    {"charge_limit_mv", 4200.0 * unit_below(random, 2)}));
}

SEEDED_TEST(abuse_keeps_the_state_physical_and_looking_changes_nothing, 20) {
    gr_random random = {(uint64_t)_i};
    bench watched;
    bench unwatched;
    const gr_setting *settings = SETTINGS({"protection", _i % 2});
    start(&watched, &gr_li_ion_4v2, settings);
    start(&unwatched, &gr_li_ion_4v2, settings);
    for (int round = 0; round < 30; round++) {
        gr_random same = random;
        disturb(&watched, &same);
        disturb(&unwatched, &random);
        const gr_ns step_ns = unit_below(&random, 100000) * GR_MS;
        for (int i = 0; i < 50; i++) {
            const gr_cell_state state = after(&watched, step_ns);
            ck_assert(state.voltage_mv >= 0 && state.voltage_mv < 30000 && state.health_pct <= 100);
        }
        ck_assert_double_eq(after(&unwatched, 50 * step_ns).voltage_mv, after(&watched, 0).voltage_mv);
        ck_assert_double_eq(after(&unwatched, 0).delivered_mah, after(&watched, 0).delivered_mah);
    }
}
END_TEST

SEEDED_TEST(a_dead_cell_under_load_costs_few_events, 4) {
    bench b;
    start(&b, &gr_li_ion_4v2, SETTINGS({"protection", _i & 1}, {_i & 2 ? "load_ma" : "load_ohm", 100}));
    unsigned event_count = 0;
    while (gr_clock_step(&b.clock, 3650 * GR_DAY) && event_count < 100000) event_count++;
    ck_assert_uint_lt(event_count, 100000);
    ck_assert_double_lt(after(&b, 0).voltage_mv, 1);
    ck_assert_double_eq_tol(after(&b, 0).delivered_mah, 1000, 40);
}
END_TEST
