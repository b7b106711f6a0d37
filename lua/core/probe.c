/* A probe as Lua sees it. */
#include "probe.h"

#include <dlfcn.h>
#include <string.h>

#include "core.h"
#include "firmware/host/shared_object.h"

#define PROBE_TYPE "gaugerig.core.probe"

/* It points into its rig, which is its user value. */
static gr_probe *check_probe(lua_State *L) {
    gr_probe *probe = luaL_checkudata(L, 1, PROBE_TYPE);
    lua_getiuservalue(L, 1, 1);
    if (!((const gr_lua_rig *)lua_touserdata(L, -1))->rig) luaL_error(L, "this rig is closed");
    lua_pop(L, 1);
    return probe;
}

static gr_tally *check_tally(lua_State *L, gr_probe *probe) {
    gr_tally *tally = gr_probe_tally(probe, (uint32_t)luaL_checkinteger(L, 2));
    if (!tally) luaL_error(L, "the firmware makes too many kinds of transfer");
    return tally;
}

static void push_site(lua_State *L, const gr_call_site *site) {
    lua_createtable(L, (int)site->count, 0);
    for (size_t i = 0; i < site->count; i++) {
        lua_pushinteger(L, (lua_Integer)site->offsets[i]);
        gr_lua_append(L);
    }
}

static int attach(lua_State *L) {
    check_probe(L)->firmware = gr_lua_check_pointer(L, 2);
    return 0;
}

/* The script is woken after about this much more effort. */
static int allow(lua_State *L) {
    gr_probe *probe = check_probe(L);
    const uint64_t effort = (uint64_t)luaL_checknumber(L, 2);
    probe->effort_limit = probe->effort + effort;
    probe->firmware->wake_script_at_wait_count = probe->firmware->wait_count + effort / GR_EFFORT_WAIT + 1;
    return 0;
}

/* Moves the journal onto the ends of two lists, of times and of texts. Returns the effort so far. */
static int take_journal(lua_State *L) {
    gr_probe *probe = check_probe(L);
    lua_Integer count = luaL_len(L, 2);
    gr_journal_head head;
    for (size_t at = 0; at < probe->journal_length; at += sizeof head + head.length) {
        memcpy(&head, probe->journal + at, sizeof head);
        lua_pushnumber(L, gr_ns_to_s(head.time_ns));
        lua_seti(L, 2, ++count);
        lua_pushlstring(L, probe->journal + at + sizeof head, head.length);
        lua_seti(L, 3, count);
    }
    probe->journal_length = 0;
    lua_pushinteger(L, (lua_Integer)gr_probe_effort(probe));
    return 1;
}

/* With a true argument, the first gap after the mark counts from the transfer before it. */
static int mark(lua_State *L) {
    gr_probe *probe = check_probe(L);
    probe->mark_ns = lua_toboolean(L, 2) ? 0 : probe->rig->clock.now_ns;
    for (size_t i = 0; i < probe->tally_count; i++) {
        probe->tallies[i].silence_ns = 0;
        probe->tallies[i].has_moved = false;
    }
    return 0;
}

/* Returns the count, the time of the last, the longest finished gap since the mark, and whether it has moved since. */
static int activity(lua_State *L) {
    const gr_tally *tally = check_tally(L, check_probe(L));
    lua_pushinteger(L, (lua_Integer)tally->count);
    lua_pushnumber(L, gr_ns_to_s(tally->last_ns));
    lua_pushnumber(L, gr_ns_to_s(tally->silence_ns));
    lua_pushboolean(L, tally->has_moved);
    return 4;
}

/* Returns the lowest and highest number sent, or nothing. */
static int replies(lua_State *L) {
    const gr_tally *tally = check_tally(L, check_probe(L));
    lua_pushinteger(L, tally->lowest);
    lua_pushinteger(L, tally->highest);
    return tally->count ? 2 : 0;
}

/* With no raw value, the register is its chip's again. */
static int pin_reply(lua_State *L) {
    gr_tally *tally = check_tally(L, check_probe(L));
    tally->is_pinned = !lua_isnoneornil(L, 3);
    tally->pinned_raw = (uint32_t)luaL_optinteger(L, 3, 0);
    return 0;
}

static int tallies(lua_State *L) {
    const gr_probe *probe = check_probe(L);
    lua_newtable(L);
    for (const gr_tally *tally = probe->tallies; tally < probe->tallies + probe->tally_count; tally++) {
        if (tally->count == 0) continue;
        lua_newtable(L);
        gr_lua_set_integer(L, "key", tally->key);
        gr_lua_set_integer(L, "count", (lua_Integer)tally->count);
        gr_lua_set_number(L, "first_s", gr_ns_to_s(tally->first_ns));
        gr_lua_set_number(L, "last_s", gr_ns_to_s(tally->last_ns));
        gr_lua_set_number(L, "longest_gap_s", gr_ns_to_s(tally->longest_gaps_ns[0]));
        gr_lua_set_number(L, "third_gap_s", gr_ns_to_s(tally->longest_gaps_ns[2]));
        gr_lua_set_number(L, "silence_s", gr_ns_to_s(tally->silence_ns));
        gr_lua_set_integer(L, "latest", tally->latest);
        gr_lua_set_boolean(L, "is_tapped", tally->is_tapped);
        push_site(L, &tally->site);
        lua_setfield(L, -2, "site");
        gr_lua_append(L);
    }
    return 1;
}

static int push_noted(lua_State *L, const gr_noted_transfers *all) {
    lua_createtable(L, (int)all->count, 0);
    for (const gr_noted_transfer *noted = all->list; noted < all->list + all->count; noted++) {
        gr_lua_append_transfer(L, &noted->entry);
        lua_geti(L, -1, noted - all->list + 1);
        gr_lua_set_integer(L, "nth", (lua_Integer)noted->nth);
        gr_lua_set_integer(L, "effort", (lua_Integer)noted->effort);
        if (noted->site.count > 0) push_site(L, &noted->site);
        else lua_pushnil(L);
        lua_setfield(L, -2, "site");
        lua_pop(L, 1);
    }
    return 1;
}

static int samples(lua_State *L) { return push_noted(L, &check_probe(L)->samples); }

static int writes(lua_State *L) { return push_noted(L, &check_probe(L)->writes); }

static int forget_writes(lua_State *L) {
    check_probe(L)->writes.count = 0;
    return 0;
}

/* Returns how many transfers have failed, when the last was tried, and its key if it failed. */
static int attempts(lua_State *L) {
    const gr_probe *probe = check_probe(L);
    lua_pushinteger(L, (lua_Integer)probe->failed_count);
    lua_pushnumber(L, gr_ns_to_s(probe->last_attempt_ns));
    if (probe->last_failed_key) lua_pushinteger(L, probe->last_failed_key);
    return probe->last_failed_key ? 3 : 2;
}

/* Returns when a fault first struck and the call that it struck, or nothing. */
static int first_strike(lua_State *L) {
    const gr_probe *probe = check_probe(L);
    if (probe->first_strike_ns == GR_NEVER) return 0;
    lua_pushnumber(L, gr_ns_to_s(probe->first_strike_ns));
    push_site(L, &probe->strike_site);
    return 2;
}

/* By each rule's full name, the call that first broke it. */
static int breach_sites(lua_State *L) {
    const gr_probe *probe = check_probe(L);
    lua_newtable(L);
    for (const gr_breach_site *breach = probe->breaches; breach < probe->breaches + probe->breach_count; breach++) {
        lua_pushfstring(L, "%s.%s", breach->owner, breach->rule->name);
        push_site(L, &breach->site);
        lua_settable(L, -3);
    }
    return 1;
}

/* By number, each pin that the firmware has used. */
static int pins(lua_State *L) {
    const gr_gpio *gpio = &check_probe(L)->firmware->gpio;
    lua_newtable(L);
    for (int number = 0; number < GR_GPIO_COUNT; number++) {
        const gr_gpio_line *line = &gpio->lines[number];
        if (!line->is_input && !line->is_output) continue;
        lua_newtable(L);
        gr_lua_set_boolean(L, "is_input", line->is_input);
        gr_lua_set_boolean(L, "is_output", line->is_output);
        gr_lua_set_boolean(L, "has_handler", line->handler != NULL);
        lua_seti(L, -2, number);
    }
    return 1;
}

/* Takes an offset and a size from the file's own debug information. Returns nothing while no image is loaded. */
static int memory(lua_State *L) {
    const gr_image *image = gr_shared_object_image(check_probe(L)->firmware);
    if (!image) return 0;
    const uintptr_t address = image->code_start + (uintptr_t)luaL_checkinteger(L, 2);
    lua_pushlstring(L, (const char *)address, (size_t)luaL_checkinteger(L, 3)); /* NOLINT(performance-no-int-to-ptr) */
    return 1;
}

/* Whether an offset lies in the loaded image. Damaged debug information may name any. */
static int has_memory(lua_State *L) {
    const gr_image *image = gr_shared_object_image(check_probe(L)->firmware);
    const uintptr_t address = (image ? image->code_start : 0) + (uintptr_t)luaL_checkinteger(L, 2);
    Dl_info info;
    lua_pushboolean(L, image && dladdr((void *)address, &info) && /* NOLINT(performance-no-int-to-ptr) */
                           (uintptr_t)info.dli_fbase == image->code_start);
    return 1;
}

/* Until its next reset, a host build's clock is this many microseconds ahead. */
static int advance_clock(lua_State *L) {
    check_probe(L)->firmware->cpu.boot_ns -= (gr_ns)luaL_checkinteger(L, 2) * GR_US;
    return 0;
}

static int set_longest_poll_s(lua_State *L) {
    check_probe(L)->firmware->longest_poll_ns = (gr_ns)(luaL_checknumber(L, 2) * 1e6) * GR_US;
    return 0;
}

/* Returns its status, if it ended of its own accord. */
static int quit_status(lua_State *L) {
    const gr_firmware *firmware = check_probe(L)->firmware;
    lua_pushinteger(L, firmware->exit_status);
    return firmware->has_quit || firmware->has_exited;
}

static int free_probe(lua_State *L) {
    gr_probe_free(luaL_checkudata(L, 1, PROBE_TYPE));
    return 0;
}

static gr_probe *push_new_probe(lua_State *L) {
    static const luaL_Reg methods[] = {{"attach", attach},
                                       {"allow", allow},
                                       {"take_journal", take_journal},
                                       {"mark", mark},
                                       {"activity", activity},
                                       {"replies", replies},
                                       {"pin_reply", pin_reply},
                                       {"tallies", tallies},
                                       {"samples", samples},
                                       {"writes", writes},
                                       {"forget_writes", forget_writes},
                                       {"attempts", attempts},
                                       {"first_strike", first_strike},
                                       {"breach_sites", breach_sites},
                                       {"pins", pins},
                                       {"memory", memory},
                                       {"has_memory", has_memory},
                                       {"advance_clock", advance_clock},
                                       {"set_longest_poll_s", set_longest_poll_s},
                                       {"quit_status", quit_status},
                                       {"__gc", free_probe},
                                       {NULL, NULL}};
    gr_probe *probe = memset(lua_newuserdatauv(L, sizeof *probe, 1), 0, sizeof *probe);
    if (luaL_newmetatable(L, PROBE_TYPE)) {
        luaL_setfuncs(L, methods, 0);
        lua_pushvalue(L, -1);
        lua_setfield(L, -2, "__index");
    }
    lua_setmetatable(L, -2);
    lua_pushvalue(L, 1);
    lua_setiuservalue(L, -2, 1);
    lua_pushvalue(L, -1);
    lua_setiuservalue(L, 1, GR_LUA_RIG_PROBE);
    return probe;
}

/* Returns the rig's one probe, emptied. Call it once all chips are there, and again only after a checkpoint is
 * restored. */
static int start_probe(lua_State *L) {
    gr_rig *rig = gr_lua_check_rig(L);
    const uint64_t repeats = (uint64_t)luaL_checkinteger(L, 2);
    const bool has_probe = lua_getiuservalue(L, 1, GR_LUA_RIG_PROBE) == LUA_TUSERDATA;
    gr_probe_start(has_probe ? lua_touserdata(L, -1) : push_new_probe(L), rig, repeats);
    return 1;
}

const luaL_Reg gr_lua_probe_methods[] = {{"start_probe", start_probe}, {NULL, NULL}};
