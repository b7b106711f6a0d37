/* A Linux program as a child process, with all that it starts. */
#ifndef GR_FIRMWARE_LINUX_CHILD_H
#define GR_FIRMWARE_LINUX_CHILD_H

#include <sys/types.h>

#include "base/text.h"
#include "firmware/linux/program.h"
#include "sim/clock.h"

typedef struct gr_child {
    pid_t pid;           /* of its keeper; 0 if there is none */
    int exit_fd;         /* readable once it has ended */
    int output_fd;       /* -1 if it keeps ours */
    bool is_interactive; /* our signals are passed on to it */
} gr_child;

/* Sets errno if it returns false. A program that cannot be run ends with status 126 or 127, as in a shell. */
bool gr_child_start(gr_child *child, const gr_program_setup *setup, const char *channel);

/* Ends it, if need be. Returns a status as from waitpid. */
int gr_child_stop(gr_child *child);

/* Whether any thread of it or its descendants, but for the one named, is running or waits for a disk. */
bool gr_child_is_busy(const gr_child *child, pid_t except_thread);

#endif
