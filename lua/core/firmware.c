/* Firmware. */
#include "firmware/firmware.h"

#include "core.h"
#include "firmware/avr/mcu.h"
#include "firmware/cpu.h"
#include "firmware/host/shared_object.h"
#include "firmware/linux/program.h"

static gr_firmware *check_firmware(lua_State *L) {
    gr_lua_check_rig(L);
    return gr_lua_check_pointer(L, 2);
}

static unsigned check_pin_number(lua_State *L, int index) {
    const lua_Integer number = luaL_checkinteger(L, index);
    if (number < 0 || number >= GR_GPIO_COUNT) luaL_error(L, "no such pin");
    return (unsigned)number;
}

/* Takes the path, the pins, the spin limit, and a machine unless the file is a shared object. */
static int add_firmware(lua_State *L) {
    gr_rig *rig = gr_lua_check_rig_for_running(L);
    gr_pin_connection pins[GR_GPIO_COUNT];
    gr_firmware_setup setup = {luaL_checkstring(L, 2), pins, 0, (gr_ns)luaL_checkinteger(L, 4), lua_touserdata(L, 5)};
    luaL_checktype(L, 3, LUA_TTABLE);
    for (lua_pushnil(L); lua_next(L, 3); lua_pop(L, 1))
        pins[setup.pin_count++] = (gr_pin_connection){check_pin_number(L, -2), gr_lua_check_pointer(L, -1)};

    gr_text error = {0};
    if (!setup.machine) setup.machine = gr_shared_object_new(setup.path, &error);
    return gr_lua_push_outcome(L, setup.machine ? gr_firmware_add(rig, &setup, &error) : NULL, &error);
}

/* Takes the words and the environment as lists, and whether it is interactive. The result must go to add_firmware. */
static int new_program(lua_State *L) {
    const bool is_interactive = lua_toboolean(L, 4);
    const gr_program_setup setup = {gr_lua_check_words(L, 2), gr_lua_check_words(L, 3), is_interactive};
    lua_pushlightuserdata(L, gr_program_new(&setup));
    return 1;
}

/* Takes the core's executable, the clock, and the bytes of flash and EEPROM. */
static int new_mcu(lua_State *L) {
    gr_mcu_setup setup = {.executable = luaL_checkstring(L, 2), .clock_hz = (uint32_t)luaL_checkinteger(L, 3)};
    setup.flash = luaL_checklstring(L, 4, &setup.flash_size);
    setup.eeprom = luaL_checklstring(L, 5, &setup.eeprom_size);
    gr_text error = {0};
    return gr_lua_push_outcome(L, gr_mcu_new(&setup, &error), &error);
}

static int firmware_is_loading(lua_State *L) {
    lua_pushboolean(L, !gr_shared_object_image(check_firmware(L)));
    return 1;
}

static int firmware_exit_status(lua_State *L) {
    const gr_firmware *firmware = check_firmware(L);
    lua_pushinteger(L, firmware->exit_status);
    return firmware->has_exited;
}

static int reset_firmware(lua_State *L) {
    gr_lua_check_rig_for_running(L);
    gr_firmware_reset(check_firmware(L));
    return 0;
}

/* Returns nothing while it runs; else the cause, and the file offsets of its call stack. */
static int firmware_failure(lua_State *L) {
    const gr_firmware *firmware = check_firmware(L);
    if (firmware->state != GR_FIRMWARE_FAILED) return 0;
    lua_pushstring(L, firmware->failure.chars);
    lua_newtable(L);
    for (size_t i = 0; i < firmware->crash.frame_count; i++) {
        lua_pushinteger(L, (lua_Integer)firmware->crash.frames[i]);
        gr_lua_append(L);
    }
    return 2;
}

/* Returns whether it has run, and whether it has a main(). */
static int firmware_has_run(lua_State *L) {
    const gr_firmware *firmware = check_firmware(L);
    lua_pushboolean(L, firmware->has_run);
    lua_pushboolean(L, !firmware->machine->is_library);
    return 2;
}

/* Offsets count every byte ever printed. Returns the text from an offset on, and the start of the unfinished line. */
static int firmware_output(lua_State *L) {
    const gr_output *output = &check_firmware(L)->output;
    const uint64_t offset = (uint64_t)luaL_checkinteger(L, 3);
    const uint64_t skipped = offset > output->dropped_count ? offset - output->dropped_count : 0;
    if (skipped < output->length) lua_pushlstring(L, output->text + skipped, output->length - (size_t)skipped);
    else lua_pushliteral(L, "");
    lua_pushinteger(L, (lua_Integer)output->dropped_count + (lua_Integer)output->line_start);
    return 2;
}

static int wake_on_line(lua_State *L) {
    check_firmware(L)->wake_script_on_line = lua_toboolean(L, 3);
    return 0;
}

static int firmware_pin(lua_State *L) {
    gr_gpio_line *line = gr_gpio_use(&check_firmware(L)->gpio, check_pin_number(L, 3));
    line->has_source = true;
    lua_pushlightuserdata(L, line->wire);
    return 1;
}

/* The name is argument 3. */
static bool find_symbol(lua_State *L, const gr_firmware *firmware, gr_symbol *symbol) {
    const gr_image *image = gr_shared_object_image(firmware);
    return image && gr_image_find(image, luaL_checkstring(L, 3), symbol);
}

/* Returns the variable's bytes. */
static int firmware_variable(lua_State *L) {
    gr_symbol symbol;
    if (!find_symbol(L, check_firmware(L), &symbol) || symbol.is_function) return 0;
    lua_pushlstring(L, symbol.address, symbol.size);
    return 1;
}

/* Arguments: name, whether it returns a real, then integers or strings, which the caller keeps alive. */
static int start_call(lua_State *L) {
    gr_firmware *firmware = check_firmware(L);
    gr_symbol symbol;
    if (!find_symbol(L, firmware, &symbol) || !symbol.is_function) return gr_lua_fail(L, "missing");
    if (firmware->cpu.call.state == GR_CALL_RUNNING) return gr_lua_fail(L, "busy");

    gr_call call = {GR_CALL_WAITING, symbol.address, .returns_real = lua_toboolean(L, 4)};
    for (int i = 0; i < GR_CALL_MAX_ARGUMENTS; i++) {
        call.arguments[i] = lua_type(L, 5 + i) == LUA_TSTRING ? (intptr_t)lua_tostring(L, 5 + i)
                                                              : (intptr_t)luaL_optinteger(L, 5 + i, 0);
    }
    firmware->cpu.call = call;
    gr_cpu_nudge(firmware);
    lua_pushboolean(L, true);
    return 1;
}

/* Returns the state, and the bytes of the result register. A true argument withdraws a call that has not started. */
static int call_state(lua_State *L) {
    static const char *const names[] = {"none", "waiting", "running", "done"};
    gr_call *call = &check_firmware(L)->cpu.call;
    const bool withdraw = lua_toboolean(L, 3);
    lua_pushstring(L, names[call->state]);
    lua_pushlstring(L, (const char *)&call->result_bits, sizeof call->result_bits);
    if (withdraw && call->state == GR_CALL_WAITING) call->state = GR_CALL_NONE;
    return 2;
}

const luaL_Reg gr_lua_firmware_methods[] = {
    {"add_firmware", add_firmware},
    {"reset_firmware", reset_firmware},
    {"firmware_failure", firmware_failure},
    {"firmware_exit_status", firmware_exit_status},
    {"firmware_is_loading", firmware_is_loading},
    {"new_program", new_program},
    {"new_mcu", new_mcu},
    {"firmware_has_run", firmware_has_run},
    {"firmware_output", firmware_output},
    {"wake_on_line", wake_on_line},
    {"firmware_pin", firmware_pin},
    {"firmware_variable", firmware_variable},
    {"start_call", start_call},
    {"call_state", call_state},
    {NULL, NULL},
};
