/* The chips' and the cell's descriptions of themselves, as Lua tables. */
#include "catalogue.h"

#include "bus/fault_options.h"
#include "core.h"
#include "firmware/rules.h"

static void set_names(lua_State *L, const char *key, const char *const *names) {
    lua_newtable(L);
    for (; names && *names; names++) {
        lua_pushstring(L, *names);
        gr_lua_append(L);
    }
    lua_setfield(L, -2, key);
}

static void set_options(lua_State *L, const gr_option_table *table, unsigned variant) {
    static const char *const kinds[] = {"number", "integer", "duration", "flag", "choice"};
    lua_newtable(L);
    for (const gr_option *option = table->rows; option < table->rows + table->count; option++) {
        if (!gr_variant_has(variant, option->variants)) continue;
        lua_newtable(L);
        gr_lua_set_string(L, "name", option->name);
        gr_lua_set_string(L, "kind", kinds[option->kind]);
        if (gr_option_is_set(option->initial)) gr_lua_set_number(L, "default", option->initial);
        gr_lua_set_number(L, "min", option->min);
        gr_lua_set_number(L, "max", option->max);
        gr_lua_set_boolean(L, "live", option->live);
        gr_lua_set_string(L, "help", option->help);
        if (option->choices) set_names(L, "choices", option->choices);
        gr_lua_append(L);
    }
    lua_setfield(L, -2, "options");
}

static void set_registers(lua_State *L, const gr_register_table *table, unsigned variant) {
    static const char *const accesses[] = {[GR_READ] = "R", [GR_WRITE] = "W", [GR_READ_WRITE] = "R/W"};
    gr_lua_set_integer(L, "register_size_bytes", table->size_bytes);
    lua_newtable(L);
    for (const gr_register *row = table->rows; row < table->rows + table->count; row++) {
        if (!gr_variant_has(variant, row->variants)) continue;
        lua_newtable(L);
        gr_lua_set_integer(L, "code", row->code);
        gr_lua_set_string(L, "name", row->name);
        gr_lua_set_string(L, "access", accesses[row->access]);
        gr_lua_set_string(L, "unit", row->unit);
        gr_lua_set_integer(L, "size_bytes", gr_register_size(table, row));
        if (!(row->flags & GR_COMPUTED) && (row->access & GR_READ)) gr_lua_set_integer(L, "reset", row->reset);
        gr_lua_set_integer(L, "min", row->min);
        gr_lua_set_integer(L, "max", row->max);
        gr_lua_set_boolean(L, "signed", row->flags & GR_SIGNED);
        gr_lua_set_boolean(L, "or_zero", row->flags & GR_OR_ZERO);
        gr_lua_set_boolean(L, "or_all_ones", row->flags & GR_OR_ALL_ONES);
        gr_lua_append(L);
    }
    lua_setfield(L, -2, "registers");
}

static void set_rules(lua_State *L, const char *owner, const gr_rule_table *table, unsigned variant) {
    gr_lua_set_string(L, "name", owner);
    lua_newtable(L);
    for (size_t i = 0; i < table->count; i++) {
        const gr_rule *rule = &table->rows[i];
        if (!gr_variant_has(variant, rule->variants)) continue;
        lua_newtable(L);
        gr_lua_set_string(L, "name", rule->name);
        gr_lua_set_string(L, "severity", rule->severity == GR_ERROR ? "error" : "warning");
        gr_lua_set_string(L, "problem", rule->problem);
        gr_lua_set_string(L, "advice", rule->advice);
        gr_lua_set_string(L, "reference", rule->reference);
        gr_lua_append(L);
    }
    lua_setfield(L, -2, "rules");
}

static void push_chip(lua_State *L, const gr_chip_type *type) {
    const char *pins[GR_CHIP_MAX_PINS + 1] = {0};
    const char *inputs[GR_CHIP_MAX_INPUTS + 1] = {0};
    for (size_t i = 0; i < GR_CHIP_MAX_INPUTS; i++) inputs[i] = type->inputs[i];
    for (size_t i = 0; i < GR_CHIP_MAX_PINS; i++) pins[i] = type->pins[i].name;
    lua_newtable(L);
    gr_lua_set_boolean(L, "needs_cell", type->needs_cell);
    set_names(L, "pins", pins);
    lua_newtable(L);
    for (size_t i = 0; pins[i]; i++) gr_lua_set_boolean(L, pins[i], type->pins[i].idle_level);
    lua_setfield(L, -2, "is_output");
    set_options(L, type->options, type->variant);
    set_names(L, "inputs", inputs);
    gr_lua_set_boolean(L, "has_output", type->has_output);
    gr_lua_set_boolean(L, "memory_mapped", type->mmio);
    gr_lua_set_boolean(L, "on_bus", type->target);
    set_names(L, "faults", type->faults);
    if (type->registers) set_registers(L, type->registers, type->variant);
    if (type->flash) gr_lua_set_flash_type(L, type->flash);
    set_rules(L, type->name, type->rules, type->variant);
}

static void push_cell(lua_State *L) {
    lua_newtable(L);
    set_options(L, &gr_cell_option_table, 1);
    lua_newtable(L);
    for (const gr_chemistry *const *chemistry = gr_chemistries; *chemistry; chemistry++) {
        lua_pushstring(L, (*chemistry)->name);
        gr_lua_append(L);
    }
    lua_setfield(L, -2, "chemistries");
}

int gr_lua_catalogue(lua_State *L) {
    lua_newtable(L);
    set_names(L, "fault_kinds", gr_fault_kind_names);

    lua_newtable(L);
    set_options(L, &gr_fault_option_table, 1);
    lua_setfield(L, -2, "fault");

    lua_newtable(L);
    for (const gr_chip_type *const *type = gr_catalogue; *type; type++) {
        push_chip(L, *type);
        gr_lua_append(L);
    }
    lua_setfield(L, -2, "chips");

    push_cell(L);
    lua_setfield(L, -2, "cell");

    lua_newtable(L);
    set_rules(L, GR_PORT_RULE_OWNER, &gr_port_rules, 1);
    lua_setfield(L, -2, "port");
    return 1;
}
