/* fork_peer COUNT: forks a child that exits at once, and waits for it, so many times. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

int main(int count, char **words) {
    const long wanted_count = count > 1 ? strtol(words[1], NULL, 10) : 0;
    long done_count = 0;
    for (long i = 0; i < wanted_count; i++) {
        const pid_t child = fork();
        if (child == 0) _exit(0);
        done_count += child > 0 && waitpid(child, NULL, 0) == child;
    }
    printf("%ld forks\n", done_count);
    return 0;
}
