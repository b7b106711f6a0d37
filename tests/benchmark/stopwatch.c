/* stopwatch PROGRAM ARG...: runs it, then prints the time that passed and the peak memory of its largest process. */
#include <spawn.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static double now_s(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

int main(int count, char **words) {
    const double start_s = now_s();
    pid_t child = 0;
    int status = 0;
    struct rusage usage;
    if (count < 2 || posix_spawnp(&child, words[1], NULL, NULL, words + 1, environ) != 0 ||
        wait4(child, &status, 0, &usage) != child)
        return 2;
    printf("\nelapsed_s=%.6f peak_kb=%ld\n", now_s() - start_s, usage.ru_maxrss);
    return status != 0;
}
