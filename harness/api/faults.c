/* Faults, for <gaugerig/test.h>. docs/reference/faults.md says what the settings mean. */
#include <string.h>

#include "api/names.h"
#include "api/rig.h"
#include "sim/maths.h"

typedef struct {
    double direction, nth, times, rate, byte, bit, duration;
} fault_options;

#define FIELD(member) GR_OPTION_FIELD(fault_options, member)

static const char *const directions[] = {"read", "write", NULL};

static const gr_option option_rows[] = {
    {FIELD(direction), GR_OPTION_CHOICE, GR_UNSET, .choices = directions},
    {FIELD(nth), GR_OPTION_INTEGER, 1, 1, .max = GR_API_LARGEST_INTEGER},
    {FIELD(times), GR_OPTION_INTEGER, GR_UNSET, 1, .max = GR_API_LARGEST_INTEGER},
    {FIELD(rate), GR_OPTION_NUMBER, GR_UNSET, 0, .max = 1},
    {FIELD(byte), GR_OPTION_INTEGER, GR_USUAL_BYTE, 0, .max = UINT16_MAX},
    {FIELD(bit), GR_OPTION_INTEGER, GR_UNSET, 0, .max = 7},
    {FIELD(duration), GR_OPTION_DURATION, GR_UNSET, GR_US, .max = (double)GR_LONGEST_NS},
};

static bool choose_kind(const gr_chip_type *type, const char *name, gr_fault_spec *spec) {
    gr_name_search search = {.what = "fault kind", .wanted = name};
    for (unsigned kind = 0; type->target && gr_fault_kind_names[kind]; kind++) {
        if (!gr_name_offer(&search, gr_fault_kind_names[kind])) continue;
        *spec = gr_fault_spec_default((gr_fault_kind)kind);
        return kind != GR_FAULT_CONTROLLER_RESET || gr_api_refuse("a test in C cannot be rebooted by %s", name);
    }
    for (unsigned index = 0; type->faults && type->faults[index]; index++) {
        if (!gr_name_offer(&search, type->faults[index])) continue;
        *spec = gr_fault_spec_default(GR_FAULT_IN_CHIP);
        spec->chip_fault = index;
        return true;
    }
    return gr_name_refuse(&search);
}

static bool suits_kind(const gr_fault_spec *spec, const fault_options *options) {
    const bool has_byte = spec->byte != GR_USUAL_BYTE;
    if (spec->kind == GR_FAULT_IN_CHIP &&
        (has_byte || spec->register_code != GR_NO_REGISTER || spec->direction != GR_READ_WRITE))
        return gr_api_refuse("this kind strikes inside the chip, so it takes no register, direction or byte");
    if (gr_option_is_set(options->bit) && spec->kind != GR_FAULT_FLIP_BIT)
        return gr_api_refuse("only flip_bit takes a bit");
    if (has_byte && spec->kind == GR_FAULT_BAD_CRC)
        return gr_api_refuse("bad_crc finds the CRC itself; use flip_bit to choose a byte");
    return true;
}

static bool aim(gr_words *words, gr_fault_spec *spec) {
    const char *times = gr_words_find(words, "times");
    const bool is_for_ever = times && strcmp(times, "forever") == 0 && gr_words_take(words, "times");
    fault_options options;
    if (!gr_words_store(words, &(gr_option_table){option_rows, GR_COUNT(option_rows)}, &options)) return false;

    const bool holds_a_line = gr_fault_holds_a_line(spec->kind);
    const bool has_duration = gr_option_is_set(options.duration);
    if (gr_option_is_set(options.times)) spec->times = (uint64_t)options.times;
    else if (is_for_ever || gr_option_is_set(options.rate) || (has_duration && !holds_a_line))
        spec->times = GR_UNLIMITED;
    if (has_duration) spec->duration_ns = (gr_ns)options.duration;
    if (gr_option_is_set(options.direction)) spec->direction = options.direction == 0 ? GR_READ : GR_WRITE;
    spec->nth = (uint64_t)options.nth;
    spec->rate = gr_option_or(options.rate, spec->rate);
    spec->byte = (int32_t)options.byte;
    spec->bit = (unsigned)gr_option_or(options.bit, 0);
    return suits_kind(spec, &options);
}

gr_test_fault *gr_test_inject(gr_test_chip *chip, const char *settings, ...) {
    gr_words words;
    GR_WORDS_FORMAT(&words, settings);
    gr_fault_spec spec = {0};
    gr_test_rig *rig = gr_api_enter_with_part(__func__, GR_PART_CHIP, chip);
    if (!rig || !gr_words_split(&words) || !choose_kind(chip->device->chip->type, gr_words_take(&words, "kind"), &spec))
        return NULL;

    spec.device = chip->device;
    const char *register_name = gr_words_take(&words, "register");
    if (register_name) {
        const gr_register *row = gr_api_find_register(chip->device->chip, register_name);
        if (!row) return NULL;
        spec.register_code = row->code;
    }
    if (!aim(&words, &spec)) return NULL;

    gr_test_fault *handle = gr_api_add_part(rig, GR_PART_FAULT, sizeof *handle);
    handle->fault = gr_rig_inject(rig->rig, &spec);
    gr_text_add(&handle->description, "%s", words.text);
    return handle;
}

void gr_test_clear_fault(gr_test_fault *fault) {
    gr_test_rig *rig = gr_api_enter_with_part(__func__, GR_PART_FAULT, fault);
    if (rig) gr_bus_clear_fault(&rig->rig->bus, fault->fault);
}

uint64_t gr_test_fired_count(const gr_test_fault *fault) {
    return gr_api_enter_with_part(__func__, GR_PART_FAULT, fault) ? fault->fault->fired_count : 0;
}
