/* Turns the spools of tests into a log and a VCD. The files are Lua's, and the caller keeps them open. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "core.h"
#include "observers/recording/log.h"
#include "observers/recording/recorder.h"
#include "observers/recording/spool.h"
#include "observers/recording/waveform.h"

#define RECORDING_TYPE "gaugerig.core.recording"

typedef struct {
    FILE *log; /* or NULL */
    const gr_log_style *style;
    gr_vcd vcd; /* has no body if none is wanted */
} recording;

static FILE *check_file(lua_State *L, int index) {
    const luaL_Stream *stream = luaL_checkudata(L, index, LUA_FILEHANDLE);
    luaL_argcheck(L, stream->closef, index, "is closed");
    fcntl(fileno(stream->f), F_SETFD, FD_CLOEXEC);
    return stream->f;
}

static int push_outcome(lua_State *L, int error) {
    if (error) return gr_lua_fail(L, strerror(error));
    lua_pushboolean(L, true);
    return 1;
}

static int flush(FILE *file) {
    if (!file) return 0;
    if (fflush(file) != 0) return errno;
    return ferror(file) ? EIO : 0;
}

/* Takes the spool of the test that starts next. */
static int record_into(lua_State *L) { return push_outcome(L, gr_record_into(fileno(check_file(L, 2)))); }

/* Takes the test's name and its spool. */
static int add_test(lua_State *L) {
    recording *self = luaL_checkudata(L, 1, RECORDING_TYPE);
    size_t length = 0;
    const char *name = luaL_checklstring(L, 2, &length);
    gr_span *spans = NULL;
    size_t count = 0;
    const int spool_fd = fileno(check_file(L, 3));
    gr_spool_close();
    int error = gr_find_spans(spool_fd, &spans, &count);

    if (self->log) self->style->test(self->log, name, length);
    if (self->vcd.body) gr_vcd_begin_test(&self->vcd, name, length);
    for (size_t i = 0; i < count && !error; i++) {
        if (self->log) gr_log_add_rig(self->log, self->style, &spans[i]);
        if (self->vcd.body) gr_waveform_add_rig(&self->vcd, &spans[i]);
    }
    free(spans);
    if (!error) error = flush(self->log);
    if (!error) error = flush(self->vcd.body);
    if (!error) error = flush(self->vcd.comments);
    return push_outcome(L, error);
}

static int put_vcd_header(lua_State *L) {
    const recording *self = luaL_checkudata(L, 1, RECORDING_TYPE);
    gr_vcd_put_header(&self->vcd, check_file(L, 2));
    return 0;
}

static int free_recording(lua_State *L) {
    recording *self = luaL_checkudata(L, 1, RECORDING_TYPE);
    gr_vcd_free(&self->vcd);
    return 0;
}

/* Behind one slow test, the spools of all the later ones can be waiting. */
static void allow_many_files(void) {
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) != 0) return;
    limit.rlim_cur = limit.rlim_max;
    setrlimit(RLIMIT_NOFILE, &limit);
}

/* Takes the log's file or nil, whether that is JSON Lines, and the files for the VCD's body and comments or nil. */
int gr_lua_new_recording(lua_State *L) {
    static const luaL_Reg methods[] = {{"record_into", record_into},
                                       {"add_test", add_test},
                                       {"put_vcd_header", put_vcd_header},
                                       {"__gc", free_recording},
                                       {NULL, NULL}};
    FILE *log = lua_toboolean(L, 1) ? check_file(L, 1) : NULL;
    const gr_log_style *style = lua_toboolean(L, 2) ? &gr_json_log : &gr_text_log;
    FILE *vcd_body = lua_toboolean(L, 3) ? check_file(L, 3) : NULL;
    FILE *vcd_comments = vcd_body ? check_file(L, 4) : NULL;
    recording *self = lua_newuserdatauv(L, sizeof *self, 0);
    *self = (recording){.log = log, .style = style};
    if (luaL_newmetatable(L, RECORDING_TYPE)) {
        luaL_setfuncs(L, methods, 0);
        lua_pushvalue(L, -1);
        lua_setfield(L, -2, "__index");
    }
    lua_setmetatable(L, -2);

    if (log) fputs(style->first_line, log);
    if (vcd_body) gr_vcd_init(&self->vcd, vcd_body, vcd_comments);
    allow_many_files();
    return 1;
}
