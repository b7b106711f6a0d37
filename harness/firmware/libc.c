/* `gaugerig cc` links firmware with --wrap, so that these C library calls come here. */
#include <stdlib.h>
#include <time.h>

#include "firmware/firmware.h"

/* NOLINTBEGIN(bugprone-reserved-identifier) */
void __wrap_exit(int status);
void __wrap__exit(int status);
void __wrap__Exit(int status);
unsigned __wrap_sleep(unsigned seconds);
int __wrap_usleep(unsigned us);
int __wrap_nanosleep(const struct timespec *duration, struct timespec *remaining);

void __wrap_exit(int status) {
    gr_firmware *firmware = gr_running_firmware;
    if (!firmware) abort();
    gr_text_add(&firmware->failure, "exited: it called exit(%d)", status);
    gr_firmware_halt(firmware, GR_FIRMWARE_FAILED);
}

void __wrap__exit(int status) { __wrap_exit(status); }

void __wrap__Exit(int status) { __wrap_exit(status); }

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
