/* A test's rig, from its beginning to its end. */
#include "api/rig.h"

#include <stdlib.h>
#include <unistd.h>

#include "firmware/cpu.h"
#include "sim/maths.h"

typedef struct {
    double seed, time_limit;
} rig_options;

static const gr_option option_rows[] = {
    {GR_OPTION_FIELD(rig_options, seed), GR_OPTION_INTEGER, 1, 0, .max = GR_API_LARGEST_INTEGER},
    {GR_OPTION_FIELD(rig_options, time_limit), GR_OPTION_DURATION, 30 * GR_DAY, GR_US, .max = (double)GR_LONGEST_NS},
};

static gr_test_rig *open_rig;
static bool has_unreported_failure;

static bool is_usable(void) {
    return !open_rig->has_halted || gr_api_refuse("this rig has stopped at a failure, and can only be ended");
}

static bool is_open(const gr_test_rig *rig) {
    return (rig && rig == open_rig) || gr_api_refuse("the rig is %s", rig ? "no longer open" : "NULL");
}

gr_test_rig *gr_api_enter(const char *call, const gr_test_rig *rig) {
    gr_api_start_message(call);
    return is_open(rig) && is_usable() ? open_rig : NULL;
}

gr_test_rig *gr_api_enter_with_part(const char *call, gr_part_kind kind, const void *part) {
    static const char *const kind_names[] = {"cell", "chip", "fault"};
    gr_api_start_message(call);
    for (size_t i = 0; open_rig && i < open_rig->parts[kind].count; i++) {
        if (open_rig->parts[kind].items[i] == part) return is_usable() ? open_rig : NULL;
    }
    gr_api_refuse("the %s is %s", kind_names[kind], part ? "not one of an open rig" : "NULL");
    return NULL;
}

void *gr_api_add_part(gr_test_rig *rig, gr_part_kind kind, size_t size) {
    void *part = gr_rig_allocate(rig->rig, size);
    gr_list_add(&rig->parts[kind], part);
    return part;
}

void gr_api_note(gr_test_rig *rig, const char *name, const char *text) {
    gr_text note = {0};
    gr_text_add(&note, "%s: %s", name, text);
    gr_rig_note(rig->rig, note.chars);
}

/* True if the test has failed; the message then says why. */
static bool close_rig(void) {
    gr_test_rig *rig = open_rig;
    open_rig = NULL;
    gr_direct_detach();
    gr_api_start_message("gr_test_end");
    const bool has_failed = gr_api_judge(rig) && !rig->has_halted;

    gr_rig_free(rig->rig);
    for (size_t kind = 0; kind < GR_PART_KIND_COUNT; kind++) free(rig->parts[kind].items);
    free(rig);
    return has_failed;
}

/* Its test is over, whether it left by longjmp or forgot gr_test_end. Only the exit status can still be changed. */
static void close_abandoned_rig(void) {
    if (!open_rig || !close_rig()) return;
    fprintf(stderr, "gaugerig: a test did not reach gr_test_end, which would have failed it:\n%s\n", gr_api_message());
    has_unreported_failure = true;
}

__attribute__((destructor)) static void judge_at_exit(void) {
    close_abandoned_rig();
    if (!has_unreported_failure) return;
    fflush(NULL);
    _exit(EXIT_FAILURE);
}

static void on_halt(const char *reason) {
    open_rig->has_halted = true;
    gr_api_start_message("the port");
    gr_api_say("the driver %s (at %.3f s)\n", reason, gr_ns_to_s(open_rig->rig->clock.now_ns));
    gr_api_say_recent_traffic(open_rig);
    gr_api_fail();

    /* The handler has returned, and there is no way back into the driver. */
    fprintf(stderr, "gaugerig: the process ends, because the driver %s\n", reason);
    exit(EXIT_FAILURE);
}

gr_test_rig *gr_test_begin(gr_test_on_failure on_failure, const char *settings, ...) {
    gr_words words;
    GR_WORDS_FORMAT(&words, settings);
    close_abandoned_rig();
    gr_api_set_handler(on_failure);
    gr_api_start_message(__func__);
    if (gr_running_firmware) {
        gr_api_refuse("firmware that runs on a rig cannot make another");
        return NULL;
    }
    rig_options options;
    if (!gr_words_split(&words) ||
        !gr_words_store(&words, &(gr_option_table){option_rows, GR_COUNT(option_rows)}, &options))
        return NULL;

    open_rig = gr_allocate(sizeof *open_rig);
    open_rig->rig = gr_rig_new((uint64_t)options.seed);
    open_rig->firmware = gr_direct_attach(open_rig->rig, (gr_ns)options.time_limit, on_halt);
    return open_rig;
}

void gr_test_end(gr_test_rig *rig) {
    gr_api_start_message(__func__);
    if (is_open(rig) && close_rig()) gr_api_fail();
}

void gr_test_run(gr_test_rig *rig, const char *duration) {
    double duration_ns = 0;
    if (!gr_api_enter(__func__, rig) || !gr_words_parse_duration("the duration", duration, &duration_ns)) return;
    if (gr_clock_after(&rig->rig->clock, (gr_ns)duration_ns) > rig->rig->scheduler.script.wake_ns)
        gr_api_refuse("%s more would pass the rig's time_limit; give gr_test_begin a longer one", duration);
    else gr_cpu_delay(rig->firmware, (gr_ns)duration_ns);
}
