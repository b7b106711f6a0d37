/*
 * An open /dev/i2c-1. It is an empty, sealed memory file whose offset holds the settings, so that dup, fork and exec
 * share them just as they would share the kernel's.
 */
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/syscall.h>

#include "preload.h"

#define SIGNATURE (INT64_C(0x6761756765) << 16)
#define SETTINGS 0xFFFF
#define NS_PER_TIMEOUT_UNIT 10000000

enum { ADDRESS = 0x3FF, TEN_BIT = 1 << 10, PEC = 1 << 11, READABLE = 1 << 12, WRITABLE = 1 << 13 };

/* Negative for any other file. */
static int settings_of(int fd) {
    const int saved_errno = errno;
    const int64_t offset = syscall(SYS_lseek, fd, 0, SEEK_CUR);
    errno = saved_errno;
    return (offset & ~SETTINGS) == SIGNATURE ? (int)(offset & SETTINGS) : -1;
}

static int store(int fd, int settings) { return syscall(SYS_lseek, fd, SIGNATURE | settings, SEEK_SET) < 0 ? -1 : 0; }

int device_open(int open_flags) {
    const int mode = open_flags & O_ACCMODE;
    if (open_flags & O_DIRECTORY) return fail_with(ENOTDIR);
    const int fd = memfd_create("i2c-1", MFD_ALLOW_SEALING | (open_flags & O_CLOEXEC ? MFD_CLOEXEC : 0));
    if (fd < 0) return -1;
    fcntl(fd, F_ADD_SEALS, F_SEAL_WRITE | F_SEAL_GROW | F_SEAL_SEAL);
    store(fd, (mode != O_WRONLY ? READABLE : 0) | (mode != O_RDONLY ? WRITABLE : 0));
    return fd;
}

static uint16_t flags_of(int settings) { return settings & TEN_BIT ? I2C_M_TEN : 0; }
static int outcome(int error, int result) { return error ? fail_with(error) : result; }

static ssize_t move_bytes(int settings, bool reads, void *bytes, size_t count) {
    if (!(settings & (reads ? READABLE : WRITABLE))) return fail_with(EBADF);
    const uint16_t length = (uint16_t)(count < GR_LONGEST_MESSAGE ? count : GR_LONGEST_MESSAGE);
    struct i2c_msg message = {settings & ADDRESS, flags_of(settings) | (reads ? I2C_M_RD : 0), length, bytes};
    return outcome(channel_transfer(&message, 1), length);
}

static int transfer_messages(const struct i2c_rdwr_ioctl_data *list) {
    struct i2c_msg messages[GR_MOST_MESSAGES];
    if (!list->msgs || list->nmsgs == 0 || list->nmsgs > GR_MOST_MESSAGES) return fail_with(EINVAL);
    for (size_t i = 0; i < list->nmsgs; i++) {
        struct i2c_msg *message = memcpy(&messages[i], &list->msgs[i], sizeof *message);
        if (message->len > GR_LONGEST_MESSAGE) return fail_with(EINVAL);
        if (message->len > 0 && !message->buf) return fail_with(EFAULT);
        if (!(message->flags & I2C_M_RECV_LEN)) continue;

        /* The first byte says how many bytes there are besides the block. */
        if (!(message->flags & I2C_M_RD) || message->len == 0 || message->buf[0] == 0 ||
            message->len < message->buf[0] + GR_LONGEST_BLOCK)
            return fail_with(EINVAL);
        message->len = message->buf[0];
    }
    return outcome(channel_transfer(messages, list->nmsgs), (int)list->nmsgs);
}

static int control(int fd, int settings, unsigned long request, void *pointer) {
    const unsigned long number = (unsigned long)pointer;
    gr_reply reply;
    if (!pointer && (request == I2C_FUNCS || request == I2C_RDWR || request == I2C_SMBUS)) return fail_with(EFAULT);
    switch (request) {
    case I2C_SLAVE:
    case I2C_SLAVE_FORCE:
        if (number > (settings & TEN_BIT ? ADDRESS : 0x7FU)) return fail_with(EINVAL);
        return store(fd, (settings & ~ADDRESS) | (int)number);
    case I2C_TENBIT: return store(fd, (settings & ~TEN_BIT) | (number ? TEN_BIT : 0));
    case I2C_PEC: return store(fd, (settings & ~PEC) | (number ? PEC : 0));
    case I2C_FUNCS: *(unsigned long *)pointer = I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL_ALL; return 0;
    case I2C_RDWR: return transfer_messages(pointer);
    case I2C_SMBUS: return outcome(smbus_transfer(settings & ADDRESS, flags_of(settings), settings & PEC, pointer), 0);
    case I2C_RETRIES:
        return outcome(number > INT_MAX ? EINVAL : channel_ask(GR_REQUEST_SET_RETRIES, number, &reply), 0);
    case I2C_TIMEOUT:
        if (number > INT_MAX) return fail_with(EINVAL);
        return outcome(channel_ask(GR_REQUEST_SET_TIMEOUT, number * NS_PER_TIMEOUT_UNIT, &reply), 0);
    default: return fail_with(ENOTTY);
    }
}

/* NOLINTBEGIN(bugprone-reserved-identifier,readability-inconsistent-declaration-parameter-name) */
EXPORT int ioctl(int fd, unsigned long request, ...) {
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    const int settings = request >> 8 == I2C_SLAVE >> 8 ? settings_of(fd) : -1;
    return settings < 0 ? REAL(ioctl)(fd, request, argument) : control(fd, settings, request, argument);
}

EXPORT ssize_t read(int fd, void *bytes, size_t count) {
    const int settings = settings_of(fd);
    return settings < 0 ? REAL(read)(fd, bytes, count) : move_bytes(settings, true, bytes, count);
}

ssize_t __read_chk(int fd, void *bytes, size_t count, size_t room);
EXPORT ssize_t __read_chk(int fd, void *bytes, size_t count, size_t room) {
    return count > room ? REAL(__read_chk)(fd, bytes, count, room) : read(fd, bytes, count);
}

EXPORT ssize_t write(int fd, const void *bytes, size_t count) {
    const int settings = settings_of(fd);
    return settings < 0 ? REAL(write)(fd, bytes, count) : move_bytes(settings, false, (void *)bytes, count);
}

EXPORT off_t lseek(int fd, off_t offset, int whence) {
    return settings_of(fd) < 0 ? REAL(lseek)(fd, offset, whence) : fail_with(ESPIPE);
}

EXPORT off64_t lseek64(int fd, off64_t offset, int whence) { return lseek(fd, offset, whence); }
/* NOLINTEND(bugprone-reserved-identifier,readability-inconsistent-declaration-parameter-name) */
