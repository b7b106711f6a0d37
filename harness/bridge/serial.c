/* The board's log. */
#include <errno.h>
#include <fcntl.h>
#include <termios.h>
#include <unistd.h>

#include "bridge/board.h"

static const struct {
    unsigned baud;
    speed_t code;
} speeds[] = {{9600, B9600},     {19200, B19200},   {38400, B38400},   {57600, B57600},    {115200, B115200},
              {230400, B230400}, {460800, B460800}, {921600, B921600}, {1000000, B1000000}};

static bool configure(int fd, unsigned baud) {
    struct termios settings;
    if (tcgetattr(fd, &settings) != 0) return false;
    cfmakeraw(&settings);
    settings.c_cflag |= CLOCAL | CREAD;
    for (size_t i = 0; i < sizeof speeds / sizeof *speeds; i++) {
        if (speeds[i].baud == baud)
            return cfsetspeed(&settings, speeds[i].code) == 0 && tcsetattr(fd, TCSAFLUSH, &settings) == 0;
    }
    errno = EINVAL;
    return false;
}

int gr_serial_open(const char *path, unsigned baud) {
    const int fd = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    if (fd < 0 || !isatty(fd) || configure(fd, baud)) return fd;
    const int cause = errno;
    close(fd);
    errno = cause;
    return -1;
}
