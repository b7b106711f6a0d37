/* Faults, for <gaugerig/test.h>. docs/reference/faults.md says what the settings mean. */
#include <string.h>

#include "api/names.h"
#include "api/rig.h"
#include "bus/fault_options.h"
#include "rig/verdict.h"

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

static bool aim(gr_words *words, gr_fault_spec *spec) {
    const char *times = gr_words_find(words, "times");
    const bool is_for_ever = times && strcmp(times, "forever") == 0 && gr_words_take(words, "times");
    gr_text error = {0};
    return gr_words_convert(words, &gr_fault_option_table, 1, false) &&
           (gr_fault_spec_apply(spec, words->settings, is_for_ever, &error) || gr_api_refuse("%s", error.chars));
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
    gr_text description = {0};
    gr_text_add(&description, "\"%.300s\"", words.text);
    gr_verdict_expect_fault(rig->rig, handle->fault, description.chars, NULL);
    return handle;
}

void gr_test_clear_fault(gr_test_fault *fault) {
    gr_test_rig *rig = gr_api_enter_with_part(__func__, GR_PART_FAULT, fault);
    if (rig) gr_bus_clear_fault(&rig->rig->bus, fault->fault);
}

uint64_t gr_test_fired_count(const gr_test_fault *fault) {
    return gr_api_enter_with_part(__func__, GR_PART_FAULT, fault) ? fault->fault->fired_count : 0;
}
