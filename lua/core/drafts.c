#include "drafts.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core.h"

#define NEW_FILE_MODE 0666
#define PERMISSION_BITS 0777

int gr_lua_open_draft(lua_State *L) {
    const char *directory = luaL_checkstring(L, 1);
    const char *spare_path = luaL_checkstring(L, 2);
    luaL_Stream *stream = lua_newuserdatauv(L, sizeof *stream, 0);
    *stream = (luaL_Stream){NULL, NULL};
    luaL_setmetatable(L, LUA_FILEHANDLE);

    unlink(spare_path);
    int fd = open(directory, O_TMPFILE | O_WRONLY | O_CLOEXEC, NEW_FILE_MODE);
    if (fd < 0) fd = open(spare_path, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, NEW_FILE_MODE);
    stream->f = fd < 0 ? NULL : fdopen(fd, "wb");
    if (stream->f) {
        stream->closef = gr_lua_close_file;
        return 1;
    }
    const int cause = errno;
    if (fd >= 0) close(fd);
    return gr_lua_fail(L, strerror(cause));
}

/* Only root may give a file away, and some file systems have no modes, so a refusal here stops nothing. */
static void take_over_rights(int fd, const char *path) {
    struct stat old;
    if (stat(path, &old) != 0) return;
    const bool has_group = fchown(fd, old.st_uid, old.st_gid) == 0 || fchown(fd, (uid_t)-1, old.st_gid) == 0;
    fchmod(fd, old.st_mode & PERMISSION_BITS & ~(mode_t)(has_group ? 0 : S_IWGRP));
}

/* A link cannot replace a file, so the draft has the spare name for a moment. Signals wait until that is over. */
static int put_in_place(int fd, const char *spare_path, const char *path) {
    char link[32];
    sigset_t all;
    sigset_t before;
    snprintf(link, sizeof link, "/proc/self/fd/%d", fd);
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    const bool has_name =
        access(spare_path, F_OK) == 0 || linkat(AT_FDCWD, link, AT_FDCWD, spare_path, AT_SYMLINK_FOLLOW) == 0;
    const int error = has_name && rename(spare_path, path) == 0 ? 0 : errno;
    sigprocmask(SIG_SETMASK, &before, NULL);
    return error;
}

static int publish(FILE *file, const char *spare_path, const char *path) {
    if (fflush(file) != 0) return errno;
    if (ferror(file)) return EIO;
    take_over_rights(fileno(file), path);

    /* Some file systems report a full disk only now. It also keeps a power cut from leaving an empty file. */
    if (fsync(fileno(file)) != 0 && errno != EINVAL) return errno;
    return put_in_place(fileno(file), spare_path, path);
}

int gr_lua_publish_draft(lua_State *L) {
    const luaL_Stream *stream = luaL_checkudata(L, 1, LUA_FILEHANDLE);
    luaL_argcheck(L, stream->closef, 1, "is closed");
    const int error = publish(stream->f, luaL_checkstring(L, 2), luaL_checkstring(L, 3));
    if (error) return gr_lua_fail(L, strerror(error));
    lua_pushboolean(L, true);
    return 1;
}
