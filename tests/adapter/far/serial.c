#include "far/serial.h"

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "model/channel.h"
#include "model/model.h"

static int fd;
static FILE *console, *host_stdout;

/* As with a UART, what a full FIFO cannot take is lost, and the firmware never knows. */
static ssize_t transmit(void *cookie, const char *bytes, size_t count) {
    (void)cookie;
    if (write(fd, bytes, count) > 0) bulk_notice_activity(&channels[0]);
    return (ssize_t)count;
}

void serial_init(void) {
    const char *path = settings.serial ? settings.serial : "/dev/null";
    /* Also for reading, so that a FIFO opens without a reader and never raises SIGPIPE. */
    fd = open(path, O_RDWR | O_CREAT | O_APPEND | O_NONBLOCK | O_NOCTTY | O_CLOEXEC, 0666);
    console = fopencookie(NULL, "w", (cookie_io_functions_t){.write = transmit});
    if (fd < 0 || !console) model_abort("cannot open %s: %m", path);
}

void serial_take_stdout(void) {
    host_stdout = stdout;
    stdout = console;
}

void serial_return_stdout(void) {
    fflush(console);
    stdout = host_stdout;
}
