/* Chips and pins. */
#include <string.h>

#include "bus/access.h"
#include "bus/mmio.h"
#include "catalogue.h"
#include "core.h"

/* Takes the type, cell, settings, and the chips wired to its inputs. Returns the chip, its name and its address. */
static int add_chip(lua_State *L) {
    gr_rig *rig = gr_lua_check_rig(L);
    const char *name = luaL_checkstring(L, 2);
    const gr_lua_settings given = gr_lua_check_settings(L, 4);
    const gr_chip_type *const *type = gr_catalogue;
    while (*type && strcmp((*type)->name, name) != 0) type++;
    if (!*type) return gr_lua_fail(L, "unknown chip");

    gr_chip_sources sources = {.cell = lua_touserdata(L, 3)};
    for (int i = 0; i < GR_CHIP_MAX_INPUTS; i++) {
        const gr_device *source = lua_touserdata(L, 5 + i);
        if (source) sources.inputs[i] = &source->chip->output;
    }
    gr_text error = {0};
    gr_device *device = gr_rig_add_chip(rig, *type, sources, given.list, &error);
    if (!device) return gr_lua_fail(L, error.chars);
    lua_pushlightuserdata(L, device);
    lua_pushstring(L, device->name);
    lua_pushinteger(L, device->address);
    return 3;
}

static int set_chip(lua_State *L) {
    gr_device *device = gr_lua_check_part(L);
    const gr_lua_settings given = gr_lua_check_settings(L, 3);
    gr_text error = {0};
    return gr_lua_push_outcome(L, gr_rig_set_chip(device, given.list, &error) ? device : NULL, &error);
}

/* Returns the option's number, or nothing if the part has no such option or works it out for itself. */
static int push_option(lua_State *L, const gr_option_table *options, unsigned variant, void *values) {
    for (const gr_option *row = options->rows; row < options->rows + options->count; row++) {
        if (strcmp(row->name, luaL_checkstring(L, 3)) != 0 || !gr_variant_has(variant, row->variants)) continue;
        const double value = *gr_option_value(row, values);
        lua_pushnumber(L, value);
        return gr_option_is_set(value);
    }
    return 0;
}

static int chip_option(lua_State *L) {
    gr_chip *chip = ((gr_device *)gr_lua_check_part(L))->chip;
    return push_option(L, chip->type->options, chip->type->variant, gr_chip_options(chip));
}

static int chip_cell_option(lua_State *L) {
    gr_cell *cell = ((gr_device *)gr_lua_check_part(L))->chip->wiring.cell;
    return cell ? push_option(L, &gr_cell_option_table, 1, &cell->options) : 0;
}

static int settle_estimate(lua_State *L) {
    gr_chip *chip = ((gr_device *)gr_lua_check_part(L))->chip;
    if (chip->type->settle_estimate) chip->type->settle_estimate(chip);
    return 0;
}

static int has_unsaved_work(lua_State *L) {
    const gr_chip *chip = ((gr_device *)gr_lua_check_part(L))->chip;
    lua_pushboolean(L, chip->type->has_unsaved_work && chip->type->has_unsaved_work(chip));
    return 1;
}

static int reset_chip(lua_State *L) {
    gr_chip *chip = ((gr_device *)gr_lua_check_part(L))->chip;
    chip->type->reset(chip);
    return 0;
}

static int read_register(lua_State *L) {
    gr_rig *rig = gr_lua_check_rig_for_running(L);
    int64_t value = 0;
    const char *problem =
        gr_access_read(&rig->controller, gr_lua_check_part(L), (uint8_t)luaL_checkinteger(L, 3), &value);
    if (problem) return gr_lua_fail(L, problem);
    lua_pushinteger(L, value);
    return 1;
}

static int write_register(lua_State *L) {
    gr_rig *rig = gr_lua_check_rig_for_running(L);
    const char *problem = gr_access_write(&rig->controller, gr_lua_check_part(L), (uint8_t)luaL_checkinteger(L, 3),
                                          (uint32_t)luaL_checkinteger(L, 4));
    if (problem) return gr_lua_fail(L, problem);
    lua_pushboolean(L, true);
    return 1;
}

static int peek_register(lua_State *L) {
    const gr_chip *chip = ((gr_device *)gr_lua_check_part(L))->chip;
    const gr_register *row = gr_chip_register(chip, (int32_t)luaL_checkinteger(L, 3));
    if (!row) return gr_lua_fail(L, "no such register");
    lua_pushinteger(L, gr_register_number(chip->type->registers, row, chip->type->peek(chip, row)));
    return 1;
}

/* With a value it writes. Returns the value, or nothing where there is no register. */
static int access_mmio(lua_State *L) {
    gr_rig *rig = gr_lua_check_rig(L);
    const gr_mmio_place place = gr_mmio_find(&rig->devices, (uint32_t)luaL_checkinteger(L, 2));
    if (!place.device) return 0;
    if (lua_isnoneornil(L, 3)) lua_pushinteger(L, gr_mmio_read(&rig->events, place, false));
    else gr_mmio_write(&rig->events, place, (uint16_t)luaL_checkinteger(L, 3), false);
    return 1;
}

static int chip_pin(lua_State *L) {
    gr_chip *chip = ((gr_device *)gr_lua_check_part(L))->chip;
    const lua_Integer index = luaL_checkinteger(L, 3);
    luaL_argcheck(L, index >= 1 && index <= GR_CHIP_MAX_PINS, 3, "no such pin");
    lua_pushlightuserdata(L, &chip->pins[index - 1]);
    return 1;
}

static int pin_level(lua_State *L) {
    lua_pushinteger(L, gr_pin_level(gr_lua_check_part(L)));
    return 1;
}

static int drive_pin(lua_State *L) {
    gr_pin_drive(gr_lua_check_part(L), lua_toboolean(L, 3));
    return 0;
}

const luaL_Reg gr_lua_part_methods[] = {
    {"add_chip", add_chip},
    {"set_chip", set_chip},
    {"chip_option", chip_option},
    {"reset_chip", reset_chip},
    {"read_register", read_register},
    {"write_register", write_register},
    {"peek_register", peek_register},
    {"access_mmio", access_mmio},
    {"chip_pin", chip_pin},
    {"pin_level", pin_level},
    {"drive_pin", drive_pin},
    {"chip_cell_option", chip_cell_option},
    {"settle_estimate", settle_estimate},
    {"has_unsaved_work", has_unsaved_work},
    {NULL, NULL},
};
