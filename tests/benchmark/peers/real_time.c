/* Outside a rig, word_reads.c ends where firmware would sleep for good. */
#include <gaugerig/port.h>

bool gr_sleep_us(uint64_t timeout_us) {
    (void)timeout_us;
    return false;
}
