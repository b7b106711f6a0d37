#include "base/trace.h"
#include "bus/access.h"
#include "lc709205f/lc709205f.h"
#include "rig/checkpoint.h"
#include "unit.h"

/* Spells what it hears, a letter for each event. */
typedef struct {
    gr_subscriber subscriber;
    gr_text heard;
} speller;

static void spell(gr_subscriber *subscriber, const gr_event *event) {
    static const char letters[] = {
        [GR_EVENT_TRANSFER] = 'T',       [GR_EVENT_VIOLATION] = 'V', [GR_EVENT_NOTE] = 'N',
        [GR_EVENT_TRANSFER_START] = 'S', [GR_EVENT_HOLDS] = 'H',     [GR_EVENT_RIG_END] = 'E'};
    static const char steps[] = {
        [GR_STEP_ADDRESS] = 'a', [GR_STEP_WRITE] = 'w', [GR_STEP_READ] = 'r', [GR_STEP_STOP] = 'p'};
    const char *letter = event->kind == GR_EVENT_STEP ? &steps[event->step.kind] : &letters[event->kind];
    gr_text_add(&((speller *)subscriber)->heard, "%.1s", letter);
}

static void listen_to(gr_rig *rig, speller *listener, unsigned kinds) {
    *listener = (speller){.subscriber = {.on_event = spell, .kinds = kinds}};
    gr_events_subscribe(&rig->events, &listener->subscriber);
}

TEST(each_subscriber_hears_its_own_kinds_in_the_order_of_the_wire) {
    const unit_bench bench = unit_bench_new(1, &gr_lc709205f, NULL);
    speller all;
    speller transfers;
    int64_t value = 0;
    listen_to(bench.rig, &all, GR_ALL_EVENTS & ~GR_EVENTS(GR_EVENT_HOLDS));
    listen_to(bench.rig, &transfers, GR_EVENTS(GR_EVENT_TRANSFER));
    gr_access_read(&bench.rig->controller, bench.device, 0x15, &value);
    gr_rig_note(bench.rig, "a note");
    gr_rig_free(bench.rig);

    /* The datasheet's read: address, command, address, two bytes and a CRC. */
    ck_assert_str_eq(all.heard.chars, "SawarrrpTNE");
    ck_assert_str_eq(transfers.heard.chars, "T");
}
END_TEST

TEST(an_event_that_nobody_wants_is_not_even_made) {
    gr_rig *rig = gr_rig_new(1);
    speller listener;
    gr_ns made_count = 0;
    GR_EMIT(&rig->events, GR_EVENT_RECOVERY, .recovery_bit_ns = ++made_count);
    ck_assert_uint_eq(made_count, 0);
    listen_to(rig, &listener, GR_EVENTS(GR_EVENT_RECOVERY));
    GR_EMIT(&rig->events, GR_EVENT_RECOVERY, .recovery_bit_ns = ++made_count);
    ck_assert_uint_eq(made_count, 1);
    gr_rig_free(rig);
}
END_TEST

TEST(a_checkpoint_ends_later_subscriptions_and_refuses_earlier_ones) {
    gr_rig *rig = gr_rig_new(1);
    const gr_checkpoint *checkpoint = gr_checkpoint_take(rig);
    speller listener;
    listen_to(rig, &listener, GR_ALL_EVENTS);
    ck_assert_ptr_null(gr_checkpoint_take(rig));
    gr_rig_note(rig, "heard");
    gr_checkpoint_restore(checkpoint);
    gr_rig_note(rig, "not heard");
    ck_assert_str_eq(listener.heard.chars, "N");
    ck_assert_uint_eq(gr_trace_count(&rig->trace), 1);
    ck_assert_str_eq(gr_trace_at(&rig->trace, 0)->text, "not heard");
    gr_rig_free(rig);
}
END_TEST

TEST(the_trace_keeps_the_newest_events_in_time_order) {
    gr_rig *rig = gr_rig_new(1);
    for (gr_ns time_ns = 0; time_ns < 2 * GR_TRACE_CAPACITY; time_ns++)
        gr_events_publish(&rig->events, &(gr_event){GR_EVENT_NOTE, time_ns ^ 1, .text = {"", 0}});
    ck_assert_uint_eq(gr_trace_count(&rig->trace), GR_TRACE_CAPACITY);
    for (size_t i = 0; i < GR_TRACE_CAPACITY; i++)
        ck_assert_uint_eq(gr_trace_at(&rig->trace, i)->time_ns, GR_TRACE_CAPACITY + i);
    gr_rig_free(rig);
}
END_TEST
