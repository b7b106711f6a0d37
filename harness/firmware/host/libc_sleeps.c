/* `gaugerig cc` links firmware with --wrap, so that the C library's sleeps come here. */
#include <time.h>

#include "gaugerig/port.h"

/* NOLINTBEGIN(bugprone-reserved-identifier) */
unsigned __wrap_sleep(unsigned seconds);
int __wrap_usleep(unsigned us);
int __wrap_nanosleep(const struct timespec *duration, struct timespec *remaining);

unsigned __wrap_sleep(unsigned seconds) {
    gr_delay_us(seconds * UINT64_C(1000000));
    return 0;
}

int __wrap_usleep(unsigned us) {
    gr_delay_us(us);
    return 0;
}

int __wrap_nanosleep(const struct timespec *duration, struct timespec *remaining) {
    (void)remaining;
    gr_delay_us((uint64_t)duration->tv_sec * 1000000 + ((uint64_t)duration->tv_nsec + 999) / 1000);
    return 0;
}
/* NOLINTEND(bugprone-reserved-identifier) */
