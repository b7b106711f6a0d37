/* The name=value words and the durations that <gaugerig/test.h> takes. */
#include <gaugerig/test.h>
#include <math.h>
#include <stdlib.h>

#include "catalogue.h"
#include "cell/options.h"
#include "fuzzer.h"
#include "sim/maths.h"

#define TEXT_BYTES 1500 /* more than the limit on settings */

static const char *const keys[] = {"kind", "register", "direction", "nth",       "times",     "rate",
                                   "byte", "bit",      "duration",  "chemistry", "voltage_mv"};
static const char *const values[] = {"0",
                                     "1",
                                     "-1",
                                     "2.5",
                                     "60",
                                     "1000",
                                     "1e308",
                                     "1e-320",
                                     "nan",
                                     "inf",
                                     "0x10",
                                     "9007199254740993",
                                     "5ms",
                                     "1s",
                                     "200y",
                                     "1e30s",
                                     ".s",
                                     "1e",
                                     "true",
                                     "false",
                                     "%n",
                                     "read",
                                     "open",
                                     "li-socl2",
                                     "forever",
                                     "flip_bit",
                                     "stretch",
                                     "cell_voltage",
                                     "flash_write_failed"};

typedef struct {
    char chars[TEXT_BYTES + 1];
    size_t length;
} fuzz_text;

static bool was_refused;

static void on_failure(const char *message) {
    if (!*message) abort();
    was_refused = true;
}

static void append(fuzz_text *text, const char *piece) {
    while (*piece && text->length < TEXT_BYTES) text->chars[text->length++] = *piece++;
}

/* Mostly the piece that belongs here, and now and then another byte, or a long run of the piece. */
static void append_or_damage(fuzz_input *input, fuzz_text *text, const char *piece) {
    const unsigned chance = fuzz_input_take(input, 64);
    if (chance == 0) append(text, (char[]){(char)fuzz_input_take(input, 256), '\0'});
    for (unsigned count = chance == 1 ? fuzz_input_take(input, 600) : chance != 0; count > 0; count--)
        append(text, piece);
}

static fuzz_text take_settings(fuzz_input *input, const gr_option_table *options) {
    fuzz_text text = {0};
    for (unsigned count = fuzz_input_take(input, 32) ? fuzz_input_take(input, 4) : 80; count > 0; count--) {
        const bool is_option = options && options->count && fuzz_input_take(input, 8);
        append_or_damage(input, &text,
                         is_option ? options->rows[fuzz_input_take(input, (unsigned)options->count)].name
                                   : keys[fuzz_input_take(input, GR_COUNT(keys))]);
        append_or_damage(input, &text, "=");
        append_or_damage(input, &text, values[fuzz_input_take(input, GR_COUNT(values))]);
        append_or_damage(input, &text, " ");
    }
    return text;
}

/* A call that returns no part must have said why. */
static void expect_part_or_refusal(const void *part) {
    if (!part == !was_refused) abort();
}

static void try_chip(fuzz_input *input, gr_test_rig *rig, gr_test_cell *cell) {
    unsigned type_count = 1;
    while (gr_catalogue[type_count]) type_count++;
    const gr_chip_type *type = gr_catalogue[fuzz_input_take(input, type_count)];
    fuzz_text text = take_settings(input, type->options);
    was_refused = false;
    gr_test_chip *chip = gr_test_add_chip(rig, type->name, cell, "%s", text.chars);
    expect_part_or_refusal(chip);
    if (!chip) return;

    text = take_settings(input, type->options);
    gr_test_set_chip(chip, "%s", text.chars);
    text = take_settings(input, NULL);
    was_refused = false;
    expect_part_or_refusal(gr_test_inject(chip, "%s%s", fuzz_input_take(input, 2) ? "kind=flip_bit " : "", text.chars));
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count) {
    for (fuzz_input input = {bytes, count}; input.left_count > 0;) {
        gr_test_rig *rig = gr_test_begin(on_failure, "time_limit=2s");
        fuzz_text text = take_settings(&input, &gr_cell_option_table);
        was_refused = false;
        gr_test_cell *cell = gr_test_add_cell(rig, "%s", text.chars);
        expect_part_or_refusal(cell);
        if (!cell) cell = gr_test_add_cell(rig, NULL);

        try_chip(&input, rig, cell);
        text = take_settings(&input, &gr_cell_option_table);
        gr_test_set_cell(cell, "%s", text.chars);
        text = (fuzz_text){0};
        append_or_damage(&input, &text, values[fuzz_input_take(&input, GR_COUNT(values))]);
        gr_test_run(rig, text.chars);
        if (!isfinite(gr_test_cell_state(cell, "voltage_mv"))) abort();
        gr_test_end(rig);
    }
    return 0;
}
