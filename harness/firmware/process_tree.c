#include "firmware/process_tree.h"

#include <dirent.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void read_task_file(int tasks_fd, long thread_id, const char *name, char *text, size_t size) {
    char path[48];
    snprintf(path, sizeof path, "%ld/%s", thread_id, name);
    const int fd = openat(tasks_fd, path, O_RDONLY | O_CLOEXEC);
    const ssize_t length = fd < 0 ? 0 : read(fd, text, size - 1);
    text[length > 0 ? length : 0] = '\0';
    if (fd >= 0) close(fd);
}

/* Visits each thread of a tree of processes, children first, until a visit returns true. */
typedef bool (*thread_visitor)(int tasks_fd, long thread_id, pid_t argument);

static bool walk(long pid, thread_visitor visit, pid_t argument) { /* NOLINT(misc-no-recursion) */
    char text[1024];
    bool found = false;
    snprintf(text, sizeof text, "/proc/%ld/task", pid);
    DIR *tasks = opendir(text);
    if (!tasks) return false;
    for (const struct dirent *entry = readdir(tasks); entry && !found; entry = readdir(tasks)) {
        const long thread_id = strtol(entry->d_name, NULL, 10);
        if (thread_id == 0) continue;
        read_task_file(dirfd(tasks), thread_id, "children", text, sizeof text);
        char *rest = text;
        /* Each number ends in a space, unless the text was cut off in it. */
        for (long next = strtol(rest, &rest, 10); next > 0 && *rest == ' ' && !found; next = strtol(rest, &rest, 10))
            found = walk(next, visit, argument);
        found = found || visit(dirfd(tasks), thread_id, argument);
    }
    closedir(tasks);
    return found;
}

static bool is_busy(int tasks_fd, long thread_id, pid_t except_thread) {
    char text[128];
    read_task_file(tasks_fd, thread_id, "stat", text, sizeof text);
    const char *name_end = strrchr(text, ')');
    return thread_id != except_thread && name_end && name_end[1] && (name_end[2] == 'R' || name_end[2] == 'D');
}

static bool send_signal(int tasks_fd, long thread_id, pid_t number) {
    (void)tasks_fd;
    if (thread_id != getpid()) kill((pid_t)thread_id, number);
    return false;
}

bool gr_process_tree_is_busy(pid_t root, pid_t except_thread) { return walk(root, is_busy, except_thread); }

void gr_process_tree_signal(int number) { walk(getpid(), send_signal, number); }
