/* The calls that take the device's name. */
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "preload.h"

#define I2C_MAJOR 89

/* A caller may pass NULL, though the headers promise the compiler otherwise. */
static bool is_bus_name(const char *volatile path) {
    return path && (strcmp(path, "/dev/i2c-1") == 0 || strcmp(path, "/dev/i2c/1") == 0);
}

/* A real bus 1 may also be reached by a link or a relative path. */
static bool is_bus(int directory_fd, const char *path) {
    struct stat status;
    const int saved_errno = errno;
    const bool found = is_bus_name(path) || (REAL(fstatat)(directory_fd, path, &status, 0) == 0 &&
                                             S_ISCHR(status.st_mode) && status.st_rdev == makedev(I2C_MAJOR, 1));
    errno = saved_errno;
    return found;
}

/* To a look, the bus is a character device that all may use. */
static const char *stand_in(const char *path) { return is_bus_name(path) ? "/dev/null" : path; }

static int open_at(int directory_fd, const char *path, int flags, mode_t mode) {
    return is_bus(directory_fd, path) ? device_open(flags) : REAL(openat)(directory_fd, path, flags, mode);
}

#define OPEN_WITH_MODE(directory_fd)                                                                                   \
    va_list arguments;                                                                                                 \
    va_start(arguments, flags);                                                                                        \
    const mode_t mode = (flags & O_CREAT) || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(arguments, mode_t) : 0;         \
    va_end(arguments);                                                                                                 \
    return open_at(directory_fd, path, flags, mode)

/* NOLINTBEGIN(bugprone-reserved-identifier,readability-inconsistent-declaration-parameter-name) */
EXPORT int open(const char *path, int flags, ...) { OPEN_WITH_MODE(AT_FDCWD); }
EXPORT int open64(const char *path, int flags, ...) { OPEN_WITH_MODE(AT_FDCWD); }
EXPORT int openat(int directory_fd, const char *path, int flags, ...) { OPEN_WITH_MODE(directory_fd); }
EXPORT int openat64(int directory_fd, const char *path, int flags, ...) { OPEN_WITH_MODE(directory_fd); }
EXPORT int __open_2(const char *path, int flags) { return open_at(AT_FDCWD, path, flags, 0); }
EXPORT int __open64_2(const char *path, int flags) { return open_at(AT_FDCWD, path, flags, 0); }
EXPORT int __openat_2(int directory_fd, const char *path, int flags) { return open_at(directory_fd, path, flags, 0); }
EXPORT int __openat64_2(int directory_fd, const char *path, int flags) { return open_at(directory_fd, path, flags, 0); }

EXPORT FILE *fopen(const char *path, const char *mode) {
    return is_bus(AT_FDCWD, path) ? fdopen(device_open(O_RDWR), "r+") : REAL(fopen)(path, mode);
}

EXPORT FILE *fopen64(const char *path, const char *mode) { return fopen(path, mode); }

EXPORT int access(const char *path, int mode) { return REAL(access)(stand_in(path), mode); }
EXPORT int eaccess(const char *path, int mode) { return REAL(eaccess)(stand_in(path), mode); }
EXPORT int stat(const char *path, struct stat *status) { return REAL(stat)(stand_in(path), status); }
EXPORT int lstat(const char *path, struct stat *status) { return REAL(lstat)(stand_in(path), status); }
EXPORT int stat64(const char *path, struct stat64 *status) { return REAL(stat64)(stand_in(path), status); }
EXPORT int lstat64(const char *path, struct stat64 *status) { return REAL(lstat64)(stand_in(path), status); }

EXPORT int faccessat(int directory_fd, const char *path, int mode, int flags) {
    return REAL(faccessat)(directory_fd, stand_in(path), mode, flags);
}

EXPORT int statx(int directory_fd, const char *path, int flags, unsigned mask, struct statx *status) {
    return REAL(statx)(directory_fd, stand_in(path), flags, mask, status);
}
/* NOLINTEND(bugprone-reserved-identifier,readability-inconsistent-declaration-parameter-name) */
