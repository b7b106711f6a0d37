#include "unit.h"

static void count(void *context) { ++*(int *)context; }

TEST(an_open_drain_output_overrides_the_board_and_only_edges_notify) {
    gr_pin pin;
    gr_listener listener;
    int edge_count = 0;
    gr_pin_init(&pin, true);
    gr_listener_add(&pin.on_edge, &listener, count, &edge_count);

    gr_pin_sink(&pin, true);
    gr_pin_drive(&pin, true);
    ck_assert(!gr_pin_level(&pin));
    gr_pin_drive(&pin, false);
    gr_pin_sink(&pin, false);
    ck_assert(!gr_pin_level(&pin));
    ck_assert_int_eq(edge_count, 1);
    gr_pin_drive(&pin, true);
    ck_assert(gr_pin_level(&pin));
    ck_assert_int_eq(edge_count, 2);

    gr_listener_remove(&pin.on_edge, &listener);
    gr_pin_drive(&pin, false);
    ck_assert_int_eq(edge_count, 2);
}
END_TEST
