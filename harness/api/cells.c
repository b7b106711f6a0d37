/* Cells, for <gaugerig/test.h>. */
#include <string.h>

#include "api/names.h"
#include "api/rig.h"
#include "sim/maths.h"

static const gr_chemistry *find_chemistry(const char *name) {
    gr_name_search search = {.what = "chemistry", .wanted = name};
    for (const gr_chemistry *const *known = gr_chemistries; *known; known++) {
        if (!name || gr_name_offer(&search, (*known)->name)) return *known;
    }
    gr_name_refuse(&search);
    return NULL;
}

gr_test_cell *gr_test_add_cell(gr_test_rig *rig, const char *settings, ...) {
    gr_words words;
    GR_WORDS_FORMAT(&words, settings);
    if (!gr_api_enter(__func__, rig) || !gr_words_split(&words)) return NULL;
    const gr_chemistry *chemistry = find_chemistry(gr_words_take(&words, "chemistry"));
    if (!chemistry || !gr_words_convert(&words, &gr_cell_option_table, 1, false)) return NULL;

    gr_text error = {0};
    gr_cell *cell = gr_rig_add_cell(rig->rig, chemistry, words.settings, &error);
    if (!cell) {
        gr_api_refuse("%s", error.chars);
        return NULL;
    }
    gr_test_cell *handle = gr_api_add_part(rig, GR_PART_CELL, sizeof *handle);
    handle->cell = cell;
    return handle;
}

void gr_test_set_cell(gr_test_cell *cell, const char *settings, ...) {
    gr_words words;
    GR_WORDS_FORMAT(&words, settings);
    gr_test_rig *rig = gr_api_enter_with_part(__func__, GR_PART_CELL, cell);
    if (!rig || !gr_words_split(&words) || !gr_words_convert(&words, &gr_cell_option_table, 1, true)) return;

    gr_text error = {0};
    gr_api_note(rig, "cell", words.text);
    gr_direct_begin_script();
    const bool is_set = gr_rig_set_cell(cell->cell, words.settings, &error);
    gr_direct_end_script();
    if (!is_set) gr_api_refuse("%s", error.chars);
}

void gr_test_force_cell(gr_test_cell *cell, const char *settings, ...) {
    static const gr_option option = {"voltage_mv", 0, GR_OPTION_NUMBER, GR_UNSET, 0, .max = 30000};
    gr_words words;
    GR_WORDS_FORMAT(&words, settings);
    double voltage_mv = 0;
    gr_test_rig *rig = gr_api_enter_with_part(__func__, GR_PART_CELL, cell);
    if (!rig || !gr_words_split(&words) || !gr_words_store(&words, &(gr_option_table){&option, 1}, &voltage_mv)) return;

    gr_api_note(rig, "cell forced", words.count ? words.text : "no longer");
    gr_direct_begin_script();
    gr_cell_force(cell->cell, voltage_mv);
    gr_direct_end_script();
}

double gr_test_cell_state(const gr_test_cell *cell, const char *quantity) {
    static const struct {
        const char *name;
        size_t offset;
    } fields[] = {
        {GR_OPTION_FIELD(gr_cell_state, voltage_mv)},    {GR_OPTION_FIELD(gr_cell_state, current_ma)},
        {GR_OPTION_FIELD(gr_cell_state, soc_pct)},       {GR_OPTION_FIELD(gr_cell_state, temp_c)},
        {GR_OPTION_FIELD(gr_cell_state, ocv_mv)},        {GR_OPTION_FIELD(gr_cell_state, capacity_mah)},
        {GR_OPTION_FIELD(gr_cell_state, health_pct)},    {GR_OPTION_FIELD(gr_cell_state, resistance_mohm)},
        {GR_OPTION_FIELD(gr_cell_state, delivered_mah)}, {GR_OPTION_FIELD(gr_cell_state, passivation_pct)},
    };
    if (!gr_api_enter_with_part(__func__, GR_PART_CELL, cell)) return 0;
    const gr_cell_state state = gr_cell_get_state(cell->cell);
    gr_name_search search = {.what = "quantity", .wanted = quantity};
    for (size_t i = 0; i < GR_COUNT(fields); i++) {
        if (!gr_name_offer(&search, fields[i].name)) continue;
        double value = 0;
        memcpy(&value, (const char *)&state + fields[i].offset, sizeof value);
        return value;
    }
    gr_name_refuse(&search);
    return 0;
}
