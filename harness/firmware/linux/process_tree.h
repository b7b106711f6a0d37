/* A process of one thread, and its descendants, as /proc shows them. */
#ifndef GR_FIRMWARE_LINUX_PROCESS_TREE_H
#define GR_FIRMWARE_LINUX_PROCESS_TREE_H

#include <stdbool.h>
#include <sys/types.h>

/* Whether any thread in the tree, but for the one named, is running or waits for a disk. */
bool gr_process_tree_is_busy(pid_t root, pid_t except_thread);

/* Signals every descendant of the caller. */
void gr_process_tree_signal(int number);

#endif
