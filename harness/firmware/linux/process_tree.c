#include "firmware/linux/process_tree.h"

#include <dirent.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void read_task_file(long pid, long thread_id, const char *name, char *text, size_t size) {
    char path[80];
    snprintf(path, sizeof path, "/proc/%ld/task/%ld/%s", pid, thread_id, name);
    const int fd = open(path, O_RDONLY | O_CLOEXEC);
    const ssize_t length = fd < 0 ? 0 : read(fd, text, size - 1);
    text[length > 0 ? length : 0] = '\0';
    if (fd >= 0) close(fd);
}

/* Visits each thread of a tree of processes, children first, until a visit returns true. */
typedef bool (*thread_visitor)(long pid, long thread_id, pid_t argument);

static bool walk(long pid, thread_visitor visit, pid_t argument);

static bool walk_below(long pid, long thread_id, thread_visitor visit, pid_t argument) { /* NOLINT(misc-no-recursion) */
    char text[1024];
    read_task_file(pid, thread_id, "children", text, sizeof text);
    char *rest = text;
    /* Each number ends in a space, unless the text was cut off in it. */
    for (long next = strtol(rest, &rest, 10); next > 0 && *rest == ' '; next = strtol(rest, &rest, 10)) {
        if (walk(next, visit, argument)) return true;
    }
    return false;
}

static bool walk(long pid, thread_visitor visit, pid_t argument) { /* NOLINT(misc-no-recursion) */
    char path[48];
    bool found = false;
    snprintf(path, sizeof path, "/proc/%ld/task", pid);
    DIR *tasks = opendir(path);
    if (!tasks) return false;
    for (const struct dirent *entry = readdir(tasks); entry && !found; entry = readdir(tasks)) {
        const long thread_id = strtol(entry->d_name, NULL, 10);
        found = thread_id != 0 && (walk_below(pid, thread_id, visit, argument) || visit(pid, thread_id, argument));
    }
    closedir(tasks);
    return found;
}

static bool is_busy(long pid, long thread_id, pid_t except_thread) {
    char text[128];
    if (thread_id == except_thread) return false;
    read_task_file(pid, thread_id, "stat", text, sizeof text);
    const char *name_end = strrchr(text, ')');
    return name_end && name_end[1] && (name_end[2] == 'R' || name_end[2] == 'D');
}

static bool send_signal(long pid, long thread_id, pid_t number) {
    if (thread_id == pid) kill((pid_t)pid, number);
    return false;
}

bool gr_process_tree_is_busy(pid_t root, pid_t except_thread) {
    return walk_below(root, root, is_busy, except_thread) || is_busy(root, root, except_thread);
}

void gr_process_tree_signal(int number) { walk_below(getpid(), getpid(), send_signal, number); }
