/* Stand-ins that keep the standard streams open, and that see a flood which bypasses them. */
#include <stdio.h>
#include <unistd.h>

#include "firmware/host/imports.h"
#include "firmware/host/print_stream.h"

static bool is_output(const FILE *file) { return file == stdout || file == stderr; }

static int own_fclose(FILE *file) {
    if (file == stdin) return 0;
    return is_output(file) ? fflush(file) : fclose(file);
}

static int own_fcloseall(void) { return fflush(stdout); }

static FILE *own_freopen(const char *path, const char *mode, FILE *file) {
    return is_output(file) ? file : freopen(path, mode, file);
}

static ssize_t own_write(int fd, const void *bytes, size_t count) {
    gr_firmware *firmware = gr_running_firmware;
    if (firmware && (fd == STDOUT_FILENO || fd == STDERR_FILENO)) gr_print_limit(firmware, count);
    return write(fd, bytes, count);
}

const gr_stand_in gr_libc_streams[] = {
    {"fclose", own_fclose},     {"fcloseall", own_fcloseall}, {"freopen", own_freopen},
    {"freopen64", own_freopen}, {"write", own_write},         {0},
};
