/*
 * The process between a rig and its Linux program. It adopts the program's orphans, and outlives a rig that is killed
 * for just long enough to end them all. Otherwise it passes signals on, and ends as the program did.
 */
#ifndef GR_FIRMWARE_LINUX_KEEPER_H
#define GR_FIRMWARE_LINUX_KEEPER_H

#include <signal.h>
#include <stdbool.h>
#include <sys/types.h>

/* End the program and all that it started. The kernel sends this when the rig dies. */
#define GR_KEEPER_STOP SIGUSR1

/* The terminal has interrupted the program. */
#define GR_KEEPER_INTERRUPTED SIGUSR2

/*
 * Call it in a new child of the rig, with every signal blocked. It forks, and returns only in the program's process.
 * An interactive program is asked to end before it is killed, and if nothing disturbs it, it may leave daemons behind.
 */
void gr_keeper_start(pid_t rig, bool is_interactive);

#endif
