#include "bus/fault_options.h"

#include "base/duration.h"
#include "sim/maths.h"

#define LARGEST_COUNT 0x1p53 /* beyond it a double skips whole numbers */

typedef struct {
    double direction, nth, times, rate, byte, bit, duration;
} fault_options;

#define FIELD(member) GR_OPTION_FIELD(fault_options, member)

static const char *const directions[] = {"read", "write", NULL};

static const gr_option option_rows[] = {
    {FIELD(direction), GR_OPTION_CHOICE, GR_UNSET, .choices = directions},
    {FIELD(nth), GR_OPTION_INTEGER, 1, 1, .max = LARGEST_COUNT},
    {FIELD(times), GR_OPTION_INTEGER, GR_UNSET, 1, .max = LARGEST_COUNT},
    {FIELD(rate), GR_OPTION_NUMBER, GR_UNSET, 0, .max = 1},
    {FIELD(byte), GR_OPTION_INTEGER, GR_USUAL_BYTE, 0, .max = UINT16_MAX},
    {FIELD(bit), GR_OPTION_INTEGER, GR_UNSET, 0, .max = 7},
    {FIELD(duration), GR_OPTION_DURATION, GR_UNSET, GR_US, .max = (double)GR_LONGEST_NS},
};

const gr_option_table gr_fault_option_table = {option_rows, GR_COUNT(option_rows)};

static bool suits_kind(const gr_fault_spec *spec, const fault_options *options, gr_text *error) {
    const bool has_byte = spec->byte != GR_USUAL_BYTE;
    const bool is_aimed = has_byte || spec->register_code != GR_NO_REGISTER || spec->direction != GR_READ_WRITE;
    if (spec->kind == GR_FAULT_IN_CHIP && is_aimed)
        gr_text_add(error, "%s strikes inside the chip, so it takes no register, direction or byte",
                    spec->device->chip->type->faults[spec->chip_fault]);
    else if (gr_option_is_set(options->bit) && spec->kind != GR_FAULT_FLIP_BIT)
        gr_text_add(error, "only flip_bit takes a bit");
    else if (has_byte && spec->kind == GR_FAULT_BAD_CRC)
        gr_text_add(error, "bad_crc finds the CRC itself; use flip_bit to choose a byte");
    else return true;
    return false;
}

/* A rate, or a time for which the fault lasts, would mean little for a single hit. */
static bool is_open_ended(gr_fault_kind kind, const fault_options *options) {
    return gr_option_is_set(options->rate) || (gr_option_is_set(options->duration) && !gr_fault_holds_a_line(kind));
}

bool gr_fault_spec_apply(gr_fault_spec *spec, const gr_setting *settings, bool is_for_ever, gr_text *error) {
    fault_options options;
    gr_option_set_defaults(&gr_fault_option_table, 1, &options);
    if (!gr_settings_apply(settings, &gr_fault_option_table, 1, &options, error)) return false;

    if (gr_option_is_set(options.times)) spec->times = (uint64_t)options.times;
    else if (is_for_ever || is_open_ended(spec->kind, &options)) spec->times = GR_UNLIMITED;
    if (gr_option_is_set(options.duration)) spec->duration_ns = (gr_ns)options.duration;
    if (gr_option_is_set(options.direction)) spec->direction = options.direction == 0 ? GR_READ : GR_WRITE;
    spec->nth = (uint64_t)options.nth;
    spec->rate = gr_option_or(options.rate, spec->rate);
    spec->byte = (int32_t)options.byte;
    spec->bit = (unsigned)gr_option_or(options.bit, 0);
    return suits_kind(spec, &options, error);
}
