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

static void set_meaning(lua_State *L, const gr_register *row) {
    static const char *const kinds[GR_REGISTER_KIND_END] = {
        [GR_SETTING] = "setting", [GR_MEASUREMENT] = "measurement", [GR_HISTORY] = "history", [GR_STATUS] = "status",
        [GR_COMMAND] = "command", [GR_IDENTITY] = "identity",       [GR_FACTORY] = "factory", [GR_WINDOW] = "window"};
    static const char *const quantities[GR_QUANTITY_END] = {
        [GR_CELL_VOLTAGE_MV] = "cell_voltage_mv",
        [GR_CELL_CURRENT_MA] = "cell_current_ma",
        [GR_CELL_TEMPERATURE_C] = "cell_temperature_c",
        [GR_STATE_OF_CHARGE_PCT] = "state_of_charge_pct",
        [GR_ACCUMULATED_CHARGE_MAH] = "accumulated_charge_mah",
        [GR_REMAINING_CAPACITY_MAH] = "remaining_capacity_mah",
        [GR_FULL_CAPACITY_MAH] = "full_capacity_mah",
        [GR_HEALTH_PCT] = "health_pct",
        [GR_TIME_TO_EMPTY_MIN] = "time_to_empty_min",
        [GR_TIME_TO_FULL_MIN] = "time_to_full_min",
        [GR_RESISTANCE_MOHM] = "resistance_mohm",
        [GR_SCALED_RESISTANCE_MOHM] = "scaled_resistance_mohm",
        [GR_AMBIENT_TEMPERATURE_C] = "ambient_temperature_c",
        [GR_DIE_TEMPERATURE_C] = "die_temperature_c",
        [GR_CHARGER_CURRENT_MA] = "charger_current_ma",
        [GR_INPUT_0_MV] = "input_0_mv",
        [GR_INPUT_1_MV] = "input_1_mv",
    };
    gr_lua_set_string(L, "kind", kinds[row->kind]);
    if (row->flags & GR_VARIES) gr_lua_set_boolean(L, "varies", true);
    if (row->flags & GR_MUTES_BUS) gr_lua_set_boolean(L, "mutes_bus", true);
    if (row->flags & GR_UPPER_PART) gr_lua_set_boolean(L, "is_upper_part", true);
    if (row->host_bits) gr_lua_set_integer(L, "host_bits", row->host_bits);
    if (!row->quantity) return;
    gr_lua_set_string(L, "quantity", quantities[row->quantity]);
    gr_lua_set_number(L, "scale", row->scale);
    gr_lua_set_number(L, "offset", row->offset);
    gr_lua_set_string(L, "times_option", row->times_option);
    gr_lua_set_string(L, "over_option", row->over_option);
    if (row->signed_bits) gr_lua_set_integer(L, "signed_bits", row->signed_bits);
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
        set_meaning(L, row);
        gr_lua_append(L);
    }
    lua_setfield(L, -2, "registers");
}

static void set_circumstances(lua_State *L, const gr_rule *rule) {
    if (rule->rests_on & GR_ON_HISTORY) gr_lua_set_boolean(L, "rests_on_history", true);
    if (rule->rests_on & GR_ON_TIMES) gr_lua_set_boolean(L, "rests_on_times", true);
    if (rule->rests_on & GR_ON_BOARD) gr_lua_set_boolean(L, "rests_on_board", true);
    if (rule->rests_on & GR_ON_CELL) gr_lua_set_boolean(L, "rests_on_cell", true);
    if (rule->excused & GR_BY_LASTING_FAULT) gr_lua_set_boolean(L, "excused_by_lasting_fault", true);
    if (rule->excused & GR_BY_LOST_WRITE) gr_lua_set_boolean(L, "excused_by_lost_write", true);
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
        set_circumstances(L, rule);
        gr_lua_append(L);
    }
    lua_setfield(L, -2, "rules");
}

/* The copy is left on the stack, for Lua to collect. */
static const uint8_t *check_bytes(lua_State *L, int argument, size_t *count) {
    luaL_checktype(L, argument, LUA_TTABLE);
    *count = lua_rawlen(L, argument);
    uint8_t *bytes = lua_newuserdatauv(L, *count, 0);
    for (size_t i = 0; i < *count; i++) {
        lua_rawgeti(L, argument, (lua_Integer)i + 1);
        bytes[i] = (uint8_t)lua_tointeger(L, -1);
        lua_pop(L, 1);
    }
    return bytes;
}

/* Takes an address, the written bytes and the reply. Returns nothing if the frame names no register. */
static int decode_frame(lua_State *L) {
    const gr_i2c_framing *framing = lua_touserdata(L, lua_upvalueindex(1));
    gr_i2c_frame frame = {.address = (uint8_t)luaL_checkinteger(L, 1)};
    frame.written = check_bytes(L, 2, &frame.written_count);
    frame.reply = check_bytes(L, 3, &frame.reply_count);
    const gr_i2c_meaning meaning = framing->decode(&frame);
    if (meaning.register_code == GR_NO_REGISTER) return 0;

    lua_newtable(L);
    gr_lua_set_integer(L, "code", meaning.register_code);
    gr_lua_set_boolean(L, "is_write", meaning.is_write);
    gr_lua_set_integer(L, "value_at", (lua_Integer)meaning.value_offset + 1);
    if (meaning.has_crc) {
        gr_lua_set_integer(L, "crc_at", (lua_Integer)meaning.crc_offset + 1);
        gr_lua_set_integer(L, "right_crc", meaning.right_crc);
    }
    return 1;
}

static void set_framing(lua_State *L, const gr_i2c_framing *framing) {
    gr_lua_set_boolean(L, "has_crc", framing->has_crc);
    gr_lua_set_boolean(L, "needs_repeated_start", framing->needs_repeated_start);
    lua_pushlightuserdata(L, (void *)framing);
    lua_pushcclosure(L, decode_frame, 1);
    lua_setfield(L, -2, "decode");
}

static void set_flash(lua_State *L, const gr_flash_type *flash) {
    gr_lua_set_flash_type(L, flash);
    gr_lua_set_integer(L, "flash_settings_end", flash->settings_end);
}

static void push_chip(lua_State *L, const gr_chip_type *type) {
    const char *missing = gr_chip_type_missing_field(type);
    if (missing) luaL_error(L, "the emulator %s has no .%s in its gr_chip_type", type->name, missing);
    const char *pins[GR_CHIP_MAX_PINS + 1] = {0};
    const char *inputs[GR_CHIP_MAX_INPUTS + 1] = {0};
    for (size_t i = 0; i < GR_CHIP_MAX_INPUTS; i++) inputs[i] = type->inputs[i];
    for (size_t i = 0; i < GR_CHIP_MAX_PINS; i++) pins[i] = type->pins[i].name;
    lua_newtable(L);
    gr_lua_set_boolean(L, "needs_cell", type->needs_cell);
    gr_lua_set_string(L, "family", type->family ? type->family : type->name);
    set_names(L, "pins", pins);
    gr_lua_set_string(L, "enable_pin", type->enable_pin);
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
    if (type->framing) set_framing(L, type->framing);
    if (type->flash) set_flash(L, type->flash);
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
