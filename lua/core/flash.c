/* A chip's non-volatile memory, as a programmer on the bench would reach it. */
#include <string.h>

#include "core.h"

static const char *const kind_names[] = {"signed", "unsigned", "hex", "float", "text", NULL};

void gr_lua_set_flash_type(lua_State *L, const gr_flash_type *type) {
    lua_newtable(L);
    gr_lua_set_integer(L, "first_address", type->first_address);
    gr_lua_set_integer(L, "size_bytes", (lua_Integer)type->size_bytes);
    gr_lua_set_integer(L, "endurance", (lua_Integer)type->endurance);
    lua_newtable(L);
    for (const gr_flash_field *field = type->fields; field < type->fields + type->field_count; field++) {
        lua_newtable(L);
        gr_lua_set_integer(L, "address", field->address);
        gr_lua_set_string(L, "name", field->name);
        gr_lua_set_string(L, "kind", kind_names[field->kind]);
        gr_lua_set_integer(L, "size_bytes", field->size_bytes);
        gr_lua_set_number(L, "default", field->initial);
        gr_lua_set_string(L, "unit", field->unit);
        gr_lua_set_boolean(L, "used", field->used);
        if (gr_flash_has_range(field)) {
            gr_lua_set_number(L, "min", field->min);
            gr_lua_set_number(L, "max", field->max);
        }
        gr_lua_append(L);
    }
    lua_setfield(L, -2, "fields");
    lua_setfield(L, -2, "flash");
}

static gr_chip *check_chip(lua_State *L) {
    gr_lua_check_rig(L);
    gr_chip *chip = ((gr_device *)gr_lua_check_pointer(L, 2))->chip;
    luaL_argcheck(L, chip->type->flash, 2, "has no flash");
    return chip;
}

/* Returns all the bytes, and the count of writes. */
static int read_flash(lua_State *L) {
    gr_chip *chip = check_chip(L);
    const gr_flash flash = chip->type->flash->open(chip);
    lua_pushlstring(L, (const char *)flash.bytes, chip->type->flash->size_bytes);
    lua_pushinteger(L, (lua_Integer)*flash.write_count);
    return 2;
}

/* Takes an offset, bytes, and optionally a new count of writes. */
static int write_flash(lua_State *L) {
    gr_chip *chip = check_chip(L);
    const gr_flash_type *type = chip->type->flash;
    const gr_flash flash = type->open(chip);
    const size_t offset = (size_t)luaL_checkinteger(L, 3);
    size_t count = 0;
    const char *bytes = luaL_checklstring(L, 4, &count);
    luaL_argcheck(L, offset <= type->size_bytes && count <= type->size_bytes - offset, 3, "lies outside the flash");

    *flash.write_count = (uint64_t)luaL_optinteger(L, 5, (lua_Integer)*flash.write_count);
    memcpy(flash.bytes + offset, bytes, count);
    type->changed(chip, offset, count);
    return 0;
}

static int decode_flash_value(lua_State *L) {
    const gr_flash_kind kind = (gr_flash_kind)luaL_checkoption(L, 1, NULL, kind_names);
    size_t size = 0;
    const char *bytes = luaL_checklstring(L, 2, &size);
    luaL_argcheck(L, size >= 1 && size <= 4, 2, "is no number's size");
    lua_pushnumber(L, gr_flash_decode(kind, (const uint8_t *)bytes, size));
    return 1;
}

static int encode_flash_value(lua_State *L) {
    const gr_flash_kind kind = (gr_flash_kind)luaL_checkoption(L, 1, NULL, kind_names);
    const lua_Integer size = luaL_checkinteger(L, 2);
    uint8_t bytes[4] = {0};
    luaL_argcheck(L, size >= 1 && size <= 4, 2, "is no number's size");
    gr_flash_encode(kind, bytes, (size_t)size, luaL_checknumber(L, 3));
    lua_pushlstring(L, (const char *)bytes, (size_t)size);
    return 1;
}

const luaL_Reg gr_lua_flash_methods[] = {{"read_flash", read_flash}, {"write_flash", write_flash}, {NULL, NULL}};
const luaL_Reg gr_lua_flash_functions[] = {
    {"decode_flash_value", decode_flash_value}, {"encode_flash_value", encode_flash_value}, {NULL, NULL}};
